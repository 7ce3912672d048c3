package io.copse.kernels;

/**
 * The numbers that decide what the default expert does, each with its reason. {@link Rule} names the rules that a benchmark can
 * switch off. Numbers that belong to one algorithm's inside, such as a guard against rounding or a buffer's size, stay with it.
 */
public final class Defaults {
    /** Rows are held out by so many folds. More would cost more fits, and fewer would leave each fit too few rows. */
    public static final int FOLDS = 4;

    private Defaults() {}

    /** Reading a table: its sample, its copies and its wild values. */
    public static final class Tables {
        /** What every pilot may look at. It bounds the driver's work. */
        public static final int SAMPLE_ROWS = 131_072;

        /** A wide table's sample is cut to this many numbers, 24 MB, which any driver and task result can hold. */
        public static final int SAMPLE_VALUES = 3_000_000;

        /** Up to this many rows are hashed by rank. With more, the accidents of hashing average out. */
        public static final int MOST_RANKED_ROWS = 5000;

        /** Equal rows share a hash, and so a fold. From this share on, those that are no copies get folds of their own. */
        public static final double LEAST_RECURRING_SHARE = 0.05;

        /** Equal rows are copies if fewer than this many such agreements are expected at their input. */
        public static final double MOST_CHANCE_AGREEMENTS = 0.05;

        /** They are copies too if repeated inputs disagree less than this share as often as chance would have it. */
        public static final double MOST_DISAGREEMENT = 0.02;

        /** With fewer rows for each input, a table is no lookup, and was more likely appended to itself. */
        public static final int LEAST_LOOKUPS = 5;

        /** So many rows must occur three times to show whether rows recur by nature. */
        public static final int LEAST_TRIPLES = 50;

        /** They do if the ratio of triples to pairs exceeds that of pairs to single rows by this factor, unlike Poisson counts. */
        public static final double LEAST_RISE = 1.5;

        /** Weights count rows if no row repeats, while the inputs are at most this share of the rows. */
        public static final double MOST_INPUT_SHARE = 0.75;

        /** A tally is written out to at most so many rows, which keep its shares precise and its fit quick. */
        public static final int WRITTEN_ROWS = 8192;

        /** A long tally gets so many rows for each of its own instead, so that every fold sees each. */
        public static final int WRITTEN_ROWS_EACH = 16;

        /** More wild labels than this share are a part of the population. */
        public static final double MOST_WILD_SHARE = 0.01;

        /** A wild label lies at least this many times as far from the median as any tame one. */
        public static final double LEAST_WILD_GAP = 5;

        /** How often a Pareto tail may show a first gap that is taken for wild. The k-th is allowed 1/k² of it. */
        public static final double FALSE_ALARMS = 1e-4;

        /** A feature explains wild rows that lie this many widths outside its range among the others. */
        public static final double LEAST_EXPLAINING_EXCESS = 0.5;

        /** It also explains them if they share a stretch of it with at most this many tame rows each. */
        public static final double MOST_TAME_PER_WILD = 10;

        /** But not if some feature would gather them as closely by chance this often. */
        public static final double MOST_CHANCE = 0.02;

        /** A sentinel lies so many widths outside the range of the other values. Nearer ones distort a feature's scale little. */
        public static final double LEAST_SENTINEL_GAP = 25;

        /** Sentinels on each side of a feature. More values are a population of their own. */
        public static final int MOST_SENTINELS = 3;

        /** Fewer values besides sentinels do not show a feature's range. */
        public static final int LEAST_OTHER_VALUES = 4;

        /** Whole numbers that average more than this, where they are not zero, are amounts and no counts. */
        public static final double MOST_MEAN_COUNT = 50;

        private Tables() {}
    }

    /** Finding subjects that the user did not name. */
    public static final class Subjects {
        /** Fewer values are kinds of rows, and no subjects. */
        public static final int LEAST_SUBJECTS = 20;

        /** Rows of one subject share at least so much of the label's variance. */
        public static final double LEAST_INTRACLASS_CORRELATION = 0.1;

        /** The share of later rows whose subject is new must exceed that of shuffled rows by this. */
        public static final double LEAST_NEW_SHARE = 0.25;

        private Subjects() {}
    }

    /** Turning features into coordinates. */
    public static final class Encoding {
        /** A category of more levels gets one coordinate, its effect, since each indicator needs a length scale. */
        public static final int MOST_INDICATORS = 6;

        /** Among several classes, a category gets at most so many effects. Random ones of this number tell a hundred classes apart. */
        public static final int MOST_CONTRASTS = 8;

        /** Fewer repeats cannot show what rows with the same value share. */
        public static final int LEAST_REPEATS = 200;

        /** What rows with the same value share, over what they do not. Less would not repay a coordinate. */
        public static final double LEAST_SHARED_VARIANCE = 0.1;

        /** In standard errors. Every whole-numbered feature is tested for being a code, so chance must seldom pass. */
        public static final double LEAST_SCORE = 4;

        /** A calendar cycle is kept from so many standard deviations on, which chance passes about once in a thousand. */
        public static final double SIGNIFICANT_SCORE = 3.1;

        /** A coordinate describes a level if it varies within levels by at most this share of its variance. */
        public static final double WITHIN_SHARE = 0.1;

        /** A new level is placed by those only if that lowers the error to this share. A tuned kernel gains a little by chance. */
        public static final double USEFUL_ERROR_SHARE = 0.9;

        /** A label that can be zero gets this share of its mean added before its logarithm is taken. */
        public static final double LOG_OFFSET = 0.2;

        /** In nats a row. Each stronger scale must gain this much, since the way back magnifies its errors. */
        public static final double LEAST_SCALE_GAIN = 0.04;

        /** A scale must also bring a rough fit's error down to this share, since skewed noise alone is no reason for one. */
        public static final double SCALE_ERROR_SHARE = 0.9;

        /** Fewer labels do not show their scale. */
        public static final int LEAST_ROWS_TO_SCALE = 50;

        private Encoding() {}
    }

    /** Text and wide tables, which are condensed to a few columns. */
    public static final class Sparse {
        /** With fewer distinct values, a column does as well as categories. */
        public static final int LEAST_TEXTS = 50;

        /** So many distinct values show whether a column is text. */
        public static final int EXAMINED_TEXTS = 1000;

        /** A text has at least so many words on average. */
        public static final double LEAST_WORDS = 1.5;

        /** At least this share of its words occur in another value too, unlike the parts of an identifier. */
        public static final double LEAST_SHARED_WORDS = 0.2;

        /** They are at least so many different words, unlike those of "customer no. 17". */
        public static final int LEAST_VOCABULARY = 10;

        /** A text stays a category as well if its values have so many rows on average. */
        public static final double LEAST_ROWS_PER_TEXT = 2;

        /** A table of more numbers is wide. They are kept sparse, and at most so many of them reach the families. */
        public static final int WIDE_FEATURES = 256;

        /** So many are kept whatever they show alone, since they may act together. */
        public static final int LEAST_KEPT_FEATURES = 32;

        /** Others must show an effect of so many standard deviations. */
        public static final double LEAST_SCREENED_SCORE = 3;

        /** The terms, their weights and the components are chosen on rows that hold about so many entries. */
        public static final int SAMPLED_ENTRIES = 4_000_000;

        /** A task fits the linear model to at most about so many, which take 100 MB. */
        public static final int PART_ENTRIES = 8_000_000;

        /** From so many rows of equal features on, one label hardly shows in their linear score. */
        public static final int LEAST_RECURRING_ROWS = 10;

        /** The commonest so many terms are used. */
        public static final int MOST_TERMS = 65_536;

        /** Many classes share so many weights, which bounds a task's result. */
        public static final int MOST_WEIGHTS = 1_000_000;

        /** Each text gives so many components. Each needs a length scale. A wide table needs none, as its telling numbers are kept. */
        public static final int COMPONENTS = 16;

        /** The components are mixtures of so many of the commonest terms. */
        public static final int COMPONENT_TERMS = 8192;

        /** A word or a pair of words counts this many times as much as a run of characters, of which there are more. */
        public static final double WORD_WEIGHT = 1.5;

        private Sparse() {}
    }

    /** Holding rows out. */
    public static final class Folds {
        /** About this many rows are held out, to blend, calibrate and report by. */
        public static final int TRIAL_ROWS = 32_768;

        /** From about this many rows on, leave-one-out is honest, as the hyperparameters cannot fit their noise. */
        public static final int ENOUGH_ROWS = 1500;

        /** It is honest too with so many rows for each coordinate. */
        public static final int ENOUGH_ROWS_PER_COORDINATE = 80;

        /** Folds are refitted on the driver, so to no more rows than this. */
        public static final int MOST_REFITTED_ROWS = 65_536;

        /** No further fold is refitted once this many rows are held out. */
        public static final int ENOUGH_HELD_OUT_ROWS = 8192;

        /** Fewer copies than this share of the rows hardly flatter leave-one-out. */
        public static final double LEAST_COPIED_SHARE = 0.05;

        /** The most that leave-one-out errors are raised for tuned lengths. Beyond it the rows are cross-validated anyway. */
        public static final double MOST_LEVERAGE = 0.25;

        private Folds() {}
    }

    /** Validating forward in time, and answering for rows beyond the training period. */
    public static final class Later {
        /** About this share of the rows, the latest, is predicted from the others. */
        public static final double LATER_SHARE = 0.2;

        /** The trial is fitted to about so many rows at most. Few rows would predict worse than the model does, and all would double its time. */
        public static final int MOST_EARLIER_ROWS = 600_000;

        /** So many later rows are enough to judge by. */
        public static final int MOST_LATER_ROWS = 8192;

        /** Fewer rows on either side of the cut would say too little. */
        public static final int LEAST_LATER_ROWS = 40;

        /** A number or a time that has this rank correlation with the order is another clock, and is treated alike. */
        public static final double LEAST_CLOCK_CORRELATION = 0.95;

        /** Trees are averaged over so many moments of the period, as many as they have bins. */
        public static final int MOMENTS = 128;

        /** In lengths of the period, the age at which a moment counts 1/e as much for the recent level. */
        public static final double RECENT_AGE = 0.05;

        /** The same for the slope of a trend. */
        public static final double TREND_AGE = 0.5;

        /** A trend is followed for no more than this many lengths of the period, ever more slowly. */
        public static final double TREND_REACH = 0.5;

        /** The blend for later rows stays as near to the usual one as this share of their error allows. */
        public static final double CONCEDED_ERROR = 0.025;

        /** In the usual blend, what each family of local experts has beside the boosted trees. */
        public static final double USUAL_LOCAL_WEIGHT = 0.1;

        /** The least and the greatest share by which a variance grows over one length of the period. */
        public static final double LEAST_GROWTH = 1;

        public static final double MOST_GROWTH = 16;

        /** Intervals are scaled to hold this share of the later rows. It is above 95%, since they are only one of the possible futures. */
        public static final double LATER_COVERAGE = 0.96;

        /** The most by which a variance is raised because the trial was calmer than the rest of the period. */
        public static final double MOST_CALM = 4;

        /** A warning says so if the later rows' error is this many times the others'. */
        public static final double MUCH_WORSE = 1.25;

        private Later() {}
    }

    /** Local experts and their kernel. */
    public static final class Cells {
        /** A task fits so many rows in seconds, and few of them lie near a border. */
        public static final int SHARD_ROWS = 131_072;

        /** A shard copies this share of its neighbours' rows, so that cells on its border can borrow. */
        public static final double HALO_SHARE = 0.2;

        /** Local families are tried together on so many rows, which takes a fraction of a second. */
        public static final int SCREENED_ROWS = 2048;

        /** A family stays if it earns this much of the blend. It is low, since a family's share can grow with the rows. */
        public static final double LEAST_SCREENED_WEIGHT = 0.03;

        /** Tree experts must earn more there, since boosted trees then take most of their weight. */
        public static final double LEAST_WEIGHT_OF_TREES = 0.4;

        /** A Matérn cell's own rows. Its cost for each row grows with their square. */
        public static final int BLOCK_ROWS = 256;

        /** With twice its own rows borrowed, a cell sees all around each of them. */
        public static final int CORRELATION_DEGREE = 3;

        /** Farther cells would get next to no weight. */
        public static final int CELLS_ASKED = 3;

        /** If noise has this share of the label's variance, it drowns what other cells add to a query's own. */
        public static final double LEAST_NOISE_OF_ONE_CELL = 0.08;

        /** Up to this many rows, one exact GP costs no more than overlapping experts would. */
        public static final int SINGLE_EXPERT_ROWS = 1536;

        /** From here on, cells are halved if that hardly raises the error, as on noisy data. They fit four times as fast. */
        public static final int LEAST_ROWS_TO_HALVE = 100_000;

        /** The most by which halving may multiply the squared error. */
        public static final double MOST_COST_OF_HALVING = 1.02;

        /** A map has gaps, which need large cells and which leave-one-out does not see. */
        public static final int MOST_MAP_DIMENSIONS = 3;

        /** With fewer rows for each length scale they would fit the noise, so their prior is half as wide. */
        public static final int FEW_ROWS_PER_LENGTH = 40;

        /** The default keeps a kernel that it found on small blocks, unless these raise the squared error by this factor over large ones. */
        public static final double MOST_COST_OF_QUICK = 1.07;

        /** Its cells then own so many rows. */
        public static final int QUICK_CELL_ROWS = 128;

        /** With fewer rows, the full search is quick too. */
        public static final int LEAST_QUICK_ROWS = 512;

        /** Tree experts on their own cut a table into about this many cells, within the next two sizes. */
        public static final int TREE_CELLS = 16;

        /** With fewer rows of its own, a tree cell learns its bit orders badly. */
        public static final int LEAST_CELL_ROWS = 2048;

        /** A tree member's weight is in proportion to its likelihood per row, to this power. Its paper has 100. */
        public static final double MEMBER_SHARPNESS = 6;

        /** The most rows that a tree cell owns. Its cost is nearly linear in them, so cells may be large. */
        public static final int CELL_ROWS = 32_768;

        /** Tree members of a small table differ more and cost less, so it gets as many as fit this many rows between them. */
        public static final int MEMBER_ROWS = 8192;

        /** Features share about this many bits of a tree's key. Longer keys are slower to sort. */
        public static final int KEY_BITS = 192;

        /** Short keys are faster, so a feature keeps only this many more bits for each early cut that the pilot gave it. */
        public static final double BITS_PER_CUT = 1.5;

        /** Of the prior on a log length. A factor of 20 either way is weak enough to matter only where the rows say little. */
        public static final double PRIOR_WIDTH = 3;

        /** The kernel is learned on blocks of so many rows, about as many as a cell owns. */
        public static final int SEARCHED_BLOCK_ROWS = 192;

        /** So many blocks pin down a length for each of dozens of features. */
        public static final int SEARCHED_BLOCKS = 24;

        /** A linear term costs time and extrapolates boldly, so it must bring the squared error down to this share. */
        public static final double TREND_ERROR_SHARE = 0.99;

        /** Where one feature's line explains most of the label, the term need only do no harm. */
        public static final double LEADING_TREND_ERROR_SHARE = 1.02;

        /** A smooth, short kernel can be best at single rows and useless across a gap. The rough one then wins at this share. */
        public static final double GAP_ERROR_SHARE = 0.8;

        /** Only so many rows show the fine effects that a second search is for, and make its cost small beside the rest. */
        public static final int LEAST_ROWS_TO_RESTART = 65_536;

        /** The second search's kernel is judged on other blocks than the first's, so it must clearly win. */
        public static final double RESTART_ERROR_SHARE = 0.9;

        /** The regression of a class's indicator strays beyond 0 and 1, and is bent back to within this share of the class's own. */
        public static final double SOFTNESS = 0.25;

        /** A thin sample flatters the squared exponential, so it too must gain this much. */
        public static final double SMOOTHEST_ERROR_SHARE = 0.9;

        private Cells() {}
    }

    /** Boosted trees. */
    public static final class Boosting {
        /** The prior precision of each step down a tree, in rows. */
        public static final double PRECISION = 6;

        /** A row tells at most a quarter as much of log odds as of a mean. */
        public static final double LOGIT_PRECISION_SHARE = 0.25;

        /** What a cut must overcome in the search, in rows. */
        public static final double SEARCH_PRECISION = 2;

        /** For classes, this share of what a row counts for in the search is the same for all, however sure they are. */
        public static final double FLAT_SHARE = 0.3;

        /** Each tree is chosen on this share of the rows, so that the trees do not all follow the same noise. */
        public static final double ROW_SHARE = 0.6;

        /** More rows hardly change a small table's splits. */
        public static final int MOST_SEARCHED_ROWS = 16_384;

        /** Each tree is chosen among this share of the columns, so that weaker features get their turn. */
        public static final double COLUMN_SHARE = 0.6;

        /** The splits for many classes follow so many mixtures of their gradients. Each costs as much as a search for one class. */
        public static final int SEARCHED_DIRECTIONS = 2;

        /** This bounds a tree's cost on a wide table. */
        public static final int MOST_SEARCHED_COLUMNS = 64;

        /** Boosting ends after so many stages without a gain, since held-out errors fall unevenly. */
        public static final int PATIENCE = 50;

        /** It also waits for this share of the stages so far, as gains thin out. */
        public static final double PATIENCE_SHARE = 0.25;

        /** A smaller share of the held-out error is no gain. */
        public static final double LEAST_STAGE_GAIN = 1e-4;

        /** Newton's step on a logarithm is trusted this far. */
        public static final double LARGEST_LOG_STEP = 2;

        /** A rough fit's stages, a tenth of a real one's. */
        public static final int SKETCH_STAGES = 150;

        /** Its rate is high, so that it gets far in those. */
        public static final double SKETCH_RATE = 0.2;

        /** The rate is set so that about this many stages do what the sketch did. */
        public static final double AIMED_STAGES = 500;

        /** A lower rate takes longer and gains nothing. */
        public static final double LEAST_RATE = 0.03;

        /** A higher rate fits a small table's noise. */
        public static final double MOST_RATE = 0.1;

        /** Boosting is worth its time if the sketch has less than this many times the other families' loss. */
        public static final double PROMISING_LOSS = 3;

        /** It is also worth it if the sketch would take this share off that loss. */
        public static final double LEAST_SKETCH_GAIN = 0.005;

        /** The label's scale is judged on so many rows. */
        public static final int JUDGED_ROWS = 8192;

        /** Finer cuts of an effect would find the folds that it was estimated by. */
        public static final int EFFECT_BINS = 16;

        /** Finer cuts of how common a level is would single levels out. */
        public static final int COUNT_BINS = 8;

        /** A level with fewer rows is not told from the other rare ones. */
        public static final int COMMON_ROWS = 30;

        /** The mean of the folds' sums varies less than one does, and so is best at this multiple of the stages that each is. */
        public static final double LATER = 1.15;

        /** A small table's most stages. More would take long, and add little to a blend. */
        public static final int SMALL_TABLE_STAGES = 1500;

        /** A warning says that the stages ran out if their last fifth took this share off the held-out loss. */
        public static final double LEAST_LATE_GAIN = 0.01;

        private Boosting() {}
    }

    /** The blend and the uncertainty. */
    public static final class Blends {
        /** Nearly all trial rows count as among the data; the rest are too few to show how to blend. */
        public static final double IN_SAMPLE_SHARE = 0.99;

        /** Bounds a log ratio of variances, so that a few extreme rows cannot set the tilt. */
        public static final double MOST_CONFIDENCE = 1.5;

        /** Of the prior that the weights are even. A few large errors then cannot decide them. */
        public static final double WEIGHT_PRECISION = 25;

        /** Of the prior against a tilt, which is less well determined. */
        public static final double TILT_PRECISION = 100;

        /** Of the prior on the softmax's slope. It keeps a few rows, or classes that never mix, from sending that far. */
        public static final double SOFTMAX_SLOPE_PRECISION = 8;

        /** Of the prior that holds each class's offset near its share. */
        public static final double SOFTMAX_OFFSET_PRECISION = 10;

        /** With fewer trial rows, a correction would be mostly noise, so variances are only ever widened, all alike. */
        public static final int LEAST_ROWS_TO_CORRECT = 100;

        /** A variance that is estimated from n rows needs about 1 + this / n times itself to match Student's 95% interval. */
        public static final double STUDENT_ROWS = 2.5;

        /** A variance's floor is what this many typical errors, hidden among the trial rows, would give. */
        public static final double UNSEEN_ERRORS = 20;

        /** Of the prior on each slope of the variance's correction, so that weak evidence changes little. */
        public static final double SIGNAL_PRECISION = 10;

        /** With fewer trial rows, the correction's lines stay straight. */
        public static final int LEAST_ROWS_TO_BEND = 2000;

        /** No query is corrected further down than this percentile of the trial rows, as too small a variance costs the most. */
        public static final double LEAST_LOG_PERCENTILE = 5;

        /** Fewer rows say too little of a shape or a support. */
        public static final int LEAST_ROWS_TO_SHAPE = 20;

        /** Even an unimportant feature's unknown value widens the variance by this share. */
        public static final double LEAST_WIDENING = 0.1;

        /** From this excess on, in widths of a feature's range, the families' disagreement counts in full. */
        public static final double CLEAR_EXCESS = 0.1;

        /** The finished model is asked about so many rows. They show a gross fault, and open few experts. */
        public static final int CHECKED_ROWS = 256;

        /** Its loss is clearly too high if it is so by this many standard errors. */
        public static final double STANDARD_ERRORS = 3;

        /** The excess must also be this share of the loss of the label's mean, or rounding could fail a nearly exact model. */
        public static final double LEAST_CHECKED_EXCESS = 0.05;

        private Blends() {}
    }

    /** Tables with rows to spare, on which boosting runs in parts. */
    public static final class LargeTables {
        /** From here on a table has a holdout, and boosting grows one sum on all its other rows. */
        public static final int LEAST_LARGE_ROWS = 65_536;

        /** From here on boosting comes first, and local experts must show on a few regions that they add to it. */
        public static final int LEAST_ROWS_TO_PROBE = 500_000;

        /** So many regions are probed, since a table may be smooth in some only. */
        public static final int REGIONS = 8;

        /** Each holds a few cells, so that they can borrow from each other. */
        public static final int REGION_ROWS = 2048;

        /** Local experts take longer than all the rest, and must take this share off the other families' loss. */
        public static final double LEAST_PROBED_GAIN = 0.01;

        /** Local experts that would add little are trained on so many rows. */
        public static final int THINNED_ROWS = 16_384;

        /** Many labels make shards smaller, but not below this, since each border costs accuracy. */
        public static final int LEAST_SHARED_ROWS = 4096;

        /** A large table's most stages are a small one's times the cube root of its rows over these. */
        public static final double ROWS_OF_THOSE_STAGES = 25_000;

        /** Many rows make large steps safe: a large table's rate is a small one's times its rows over these. */
        public static final double ROWS_OF_THAT_RATE = 20_000;

        /** Up to this rate. Beyond it, each tree's noise would stay in the sum. */
        public static final double MOST_LARGE_RATE = 0.5;

        /** A large table has two grids of bins, and from here on four. */
        public static final int LEAST_ROWS_FOR_FOUR_GRIDS = 500_000;

        /** So many rows get two parts, and the parts grow as their number does, since larger ones find weaker effects. */
        public static final double ROWS_OF_TWO_PARTS = 250_000;

        /** The parts that propose trees in one round. More would mostly propose the same ones. */
        public static final int PROPOSERS = 4;

        /** A round adds this share to the trees so far, so that the rounds stay few. */
        public static final double ROUND_SHARE = 0.25;

        /** Fewer trees would not repay a round's jobs. */
        public static final int LEAST_ROUND_TREES = 32;

        /** With more, the parts would drift apart before they are averaged. */
        public static final int MOST_ROUND_TREES = 400;

        /** The first trees find strong effects on few rows. Each one so far adds this many to the search. */
        public static final int SEARCHED_ROWS_PER_TREE = 256;

        /** A round stalls unless each tree takes this share off the held-out loss, over the root of the number of parts. */
        public static final double LEAST_TREE_GAIN = 2.5e-5;

        /** A full tree costs about three pruned ones, and must gain as much. */
        public static final double LEAST_FULL_TREE_GAIN = 3 * LEAST_TREE_GAIN;

        /** Full trees fit more noise, and so start at this share of the rate. */
        public static final double FULL_RATE_SHARE = 0.7;

        /** So many trees are shallow. Deep ones would fit the strong effects in many small pieces, which later trees must put right. */
        public static final int SHALLOW_STAGES = 600;

        /** Once the shallow trees are grown, full ones are tried after so many rounds. A trial costs less than a round. */
        public static final int ROUNDS_PER_TRIAL = 2;

        /** Full trees must gain this many times what pruned ones do. They can gain twice as much at first, and still end worse. */
        public static final double FULL_GAIN_RATIO = 4;

        /** They must also take this share off the held-out loss, or the comparison is of noise. */
        public static final double LEAST_FULL_GAIN = 0.002;

        /** Borders are moved after so many rounds, and after the last. It costs about as much as a round. */
        public static final int ROUNDS_PER_SHIFT = 4;

        /** A level beyond the revised ones must gain this many times what chance would, over all parts together. */
        public static final double LEAST_SIGNAL = 10;

        /** A move must gain so many standard errors. Thousands of borders are tried, and most are right already. */
        public static final double LEAST_SHIFT_SCORE = 1;

        private LargeTables() {}
    }
}
