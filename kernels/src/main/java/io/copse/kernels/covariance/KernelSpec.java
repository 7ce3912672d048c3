package io.copse.kernels.covariance;

import io.copse.InvalidInputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A kernel as the user wrote it. Its {@code toString} is canonical and parses back to an equal tree. */
public sealed interface KernelSpec extends Serializable {
    /** Reads a kernel, or refuses it and says where it goes wrong. Names are not case-sensitive. */
    static KernelSpec parse(String text) {
        return new KernelParser(text).parse();
    }

    /** The kernel multiplied out: a sum of products of terms. */
    List<List<Term>> sumOfProducts();

    /** Two or more kernels added together, none of them a sum. */
    record Sum(List<KernelSpec> parts) implements KernelSpec {
        @Override
        public List<List<Term>> sumOfProducts() {
            return parts.stream().flatMap(part -> part.sumOfProducts().stream()).toList();
        }

        @Override
        public String toString() {
            return parts.stream().map(Object::toString).collect(Collectors.joining(" + "));
        }
    }

    /** Two or more kernels multiplied together, none of them a product. */
    record Product(List<KernelSpec> factors) implements KernelSpec {
        /** Far more than any family can fit; it keeps a product of many sums from exhausting the heap. */
        private static final int MOST_PRODUCTS = 256;

        @Override
        public List<List<Term>> sumOfProducts() {
            List<List<Term>> products = List.of(List.of());
            for (KernelSpec factor : factors) {
                products = multiply(products, factor.sumOfProducts());
            }
            return products;
        }

        private List<List<Term>> multiply(List<List<Term>> lefts, List<List<Term>> rights) {
            if (lefts.size() * rights.size() > MOST_PRODUCTS) {
                throw new InvalidInputException("The kernel '" + this + "' multiplies out to more than " + MOST_PRODUCTS
                        + " products; use fewer sums inside products.");
            }
            List<List<Term>> products = new ArrayList<>();
            for (List<Term> left : lefts) {
                for (List<Term> right : rights) {
                    List<Term> product = new ArrayList<>(left);
                    product.addAll(right);
                    products.add(product);
                }
            }
            return products;
        }

        @Override
        public String toString() {
            return factors.stream()
                    .map(factor -> factor instanceof Sum ? "(" + factor + ")" : factor.toString())
                    .collect(Collectors.joining(" * "));
        }
    }

    /** One named kernel. Its positional arguments come before its named ones. */
    record Term(String name, List<Argument> arguments) implements KernelSpec {
        @Override
        public List<List<Term>> sumOfProducts() {
            return List.of(List.of(this));
        }

        /** The arguments that were given, by name, for a term that takes these parameters in this order. */
        public Map<String, Quantity> bind(String... parameters) {
            List<String> known = List.of(parameters);
            String takes = known.isEmpty() ? "no arguments" : "only " + String.join(", ", known);
            Map<String, Quantity> bound = new LinkedHashMap<>();
            for (int i = 0; i < arguments.size(); i++) {
                Argument argument = arguments.get(i);
                String parameter = argument.name().isEmpty() && i < known.size() ? known.get(i) : argument.name();
                if (!known.contains(parameter)) {
                    throw refusal(name + " takes " + takes);
                }
                if (bound.put(parameter, argument.quantity()) != null) {
                    throw refusal("give " + parameter + " once");
                }
            }
            return bound;
        }

        /** An error about this term; the remedy is a clause such as "give it a period". */
        public InvalidInputException refusal(String remedy) {
            return new InvalidInputException("The kernel term '" + this + "' cannot be used: " + remedy + ".");
        }

        @Override
        public String toString() {
            return arguments.isEmpty()
                    ? name
                    : arguments.stream().map(Object::toString).collect(Collectors.joining(", ", name + "(", ")"));
        }
    }

    /** An argument of a term. A positional one has an empty name. */
    record Argument(String name, Quantity quantity) implements Serializable {
        @Override
        public String toString() {
            return name.isEmpty() ? quantity.toString() : name + "=" + quantity;
        }
    }
}
