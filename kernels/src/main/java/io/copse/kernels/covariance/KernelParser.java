package io.copse.kernels.covariance;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.KernelSpec.Argument;
import io.copse.kernels.covariance.KernelSpec.Product;
import io.copse.kernels.covariance.KernelSpec.Sum;
import io.copse.kernels.covariance.KernelSpec.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A recursive-descent parser for this grammar:
 *
 * <pre>
 * sum      = product { "+" product }
 * product  = factor { "*" factor }
 * factor   = "(" sum ")" | name [ "(" [ argument { "," argument } ] ")" ]
 * argument = [ name "=" ] number [ unit ]
 * </pre>
 */
final class KernelParser {
    private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z0-9_]*");
    private static final int DEEPEST_NESTING = 32;

    private final String text;
    private int position;
    private int nesting;

    KernelParser(String text) {
        this.text = text;
    }

    KernelSpec parse() {
        KernelSpec kernel = sum();
        if (position < text.length()) {
            throw expected("'+', '*' or the end");
        }
        return kernel;
    }

    private KernelSpec sum() {
        List<KernelSpec> parts = new ArrayList<>();
        do {
            KernelSpec part = product();
            parts.addAll(part instanceof Sum sum ? sum.parts() : List.of(part));
        } while (accept('+'));
        return parts.size() == 1 ? parts.get(0) : new Sum(parts);
    }

    private KernelSpec product() {
        List<KernelSpec> factors = new ArrayList<>();
        do {
            KernelSpec factor = factor();
            factors.addAll(factor instanceof Product product ? product.factors() : List.of(factor));
        } while (accept('*'));
        return factors.size() == 1 ? factors.get(0) : new Product(factors);
    }

    private KernelSpec factor() {
        if (!accept('(')) {
            return term();
        }
        if (++nesting > DEEPEST_NESTING) {
            throw expected("at most " + DEEPEST_NESTING + " levels of parentheses");
        }
        KernelSpec inner = sum();
        require(')', "')'");
        nesting--;
        return inner;
    }

    private Term term() {
        String name = take(NAME).toLowerCase(Locale.ROOT);
        if (name.isEmpty()) {
            throw expected("a kernel's name");
        }
        List<Argument> arguments = new ArrayList<>();
        if (accept('(') && !accept(')')) {
            boolean named = false;
            do {
                Argument argument = argument(name, named);
                named = !argument.name().isEmpty();
                arguments.add(argument);
            } while (accept(','));
            require(')', "',' or ')'");
        }
        return new Term(name, arguments);
    }

    private Argument argument(String term, boolean followsNamed) {
        String name = take(NAME).toLowerCase(Locale.ROOT);
        if (!name.isEmpty()) {
            require('=', "'=' and a number after '" + name + "'");
        } else if (followsNamed) {
            throw expected("name=value, since a named argument came before,");
        }
        String quantity = take(Quantity.FORM);
        if (quantity.isEmpty()) {
            throw expected("a number");
        }
        return new Argument(name, Quantity.parse(quantity, "An argument of the kernel term '" + term + "'"));
    }

    /** The text that matches here, or an empty one. */
    private String take(Pattern pattern) {
        skipSpaces();
        Matcher matcher = pattern.matcher(text).region(position, text.length());
        if (!matcher.lookingAt()) {
            return "";
        }
        position = matcher.end();
        return matcher.group();
    }

    private boolean accept(char symbol) {
        skipSpaces();
        boolean found = position < text.length() && text.charAt(position) == symbol;
        position += found ? 1 : 0;
        return found;
    }

    private void require(char symbol, String wanted) {
        if (!accept(symbol)) {
            throw expected(wanted);
        }
    }

    private void skipSpaces() {
        while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
            position++;
        }
    }

    private InvalidInputException expected(String wanted) {
        String place = position < text.length() ? "at character " + (position + 1) : "at its end";
        return new InvalidInputException("The kernel '" + text + "' needs " + wanted + " " + place
                + ". A kernel is a sum of products of named terms, such as 'matern32 + periodic(7) * matern52'.");
    }
}
