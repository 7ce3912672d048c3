"""The params that the estimators and their models share. ``explainParams()`` shows their defaults."""

from typing import Literal

from pyspark.ml.param import Params, TypeConverters

from copse_spark._accessors import Setter, getter, param

Expert = Literal[
    "auto",
    "tree",
    "boosted",
    "matern",
    "additive",
    "forest",
    "multiscale",
    "hierarchical",
    "compact",
    "exact-matern",
    "kalman",
    "leg",
    "spacetime",
    "lattice",
    "golf",
    "doubly-sparse",
    "graph",
    "deep",
    "replicates",
    "epidemic",
    "tucker",
    "randomised",
    "co-trained",
    "emulator",
    "interactions",
]
ClassExpert = Literal["auto", "tree", "matern", "boosted", "hierarchical"]
Fusion = Literal["cpoe", "gpoe", "rbcm", "minvar", "mixture"]
HandleInvalid = Literal["error", "skip"]
Likelihood = Literal[
    "auto",
    "learned",
    "gaussian",
    "student-t",
    "log-normal",
    "gamma",
    "poisson",
    "negative-binomial",
    "bernoulli",
    "tweedie",
]


class ExpertParams(Params):
    """What regression and classification share. Only the params that matter when scoring can be set here."""

    featuresCol = param(
        "featuresCol", "A vector or an array of features; used unless plain columns are named.", TypeConverters.toString
    )
    inputCols = param(
        "inputCols", "Plain feature columns: numbers, booleans, text, dates or timestamps.", TypeConverters.toListString
    )
    labelCol = param("labelCol", "The column to predict.", TypeConverters.toString)
    weightCol = param("weightCol", "Row weights: twice the weight is half the noise variance.", TypeConverters.toString)
    groupCol = param("groupCol", "The subject of a row; its rows are held out together.", TypeConverters.toString)
    orderedByCol = param("orderedByCol", "A number or time by which new rows will come later.", TypeConverters.toString)
    textCols = param("textCols", "String columns that are features by their words.", TypeConverters.toListString)
    increasingCols = param(
        "increasingCols", "Features whose rise never lowers the prediction.", TypeConverters.toListString
    )
    decreasingCols = param(
        "decreasingCols", "Features whose rise never raises the prediction.", TypeConverters.toListString
    )
    saveRows = param("saveRows", "Whether the model may hold training rows.", TypeConverters.toBoolean)
    expert = param("expert", "The family of experts.", TypeConverters.toString)
    kernel = param("kernel", "The covariance in text form; empty leaves it to the expert.", TypeConverters.toString)
    expertOptions = param("expertOptions", "Choices of one expert's, each as key=value.", TypeConverters.toListString)
    timeLimit = param("timeLimit", "About how many seconds a fit may take; 0 is no limit.", TypeConverters.toFloat)
    maxExpertRows = param("maxExpertRows", "The most rows in a cell; 0 leaves it to the expert.", TypeConverters.toInt)
    correlationDegree = param(
        "correlationDegree",
        "How far cells overlap; 1 is not at all, and 0 leaves it to the expert.",
        TypeConverters.toInt,
    )
    fusion = param("fusion", "How the experts' predictions are combined.", TypeConverters.toString)
    calibrate = param("calibrate", "Whether to fit the error bars to leave-one-out errors.", TypeConverters.toBoolean)
    seed = param("seed", "The same rows and seed give the same model.", TypeConverters.toInt)
    handleInvalid = param("handleInvalid", "What becomes of an unusable row.", TypeConverters.toString)
    predictionCol = param("predictionCol", "Output: the predictive mean, or the class.", TypeConverters.toString)
    contributionsCol = param(
        "contributionsCol", "Output: each feature's contribution, and then the baseline.", TypeConverters.toString
    )
    noiseShareCol = param(
        "noiseShareCol", "Output: the share of the interval's width that is noise.", TypeConverters.toString
    )
    unfamiliarCol = param(
        "unfamiliarCol", "Output: the feature that makes the row unfamiliar.", TypeConverters.toString
    )
    similarRowsCol = param(
        "similarRowsCol", "Output: the most similar training rows, as text.", TypeConverters.toString
    )

    getFeaturesCol = getter(featuresCol)
    getInputCols = getter(inputCols)
    getLabelCol = getter(labelCol)
    getWeightCol = getter(weightCol)
    getGroupCol = getter(groupCol)
    getOrderedByCol = getter(orderedByCol)
    getTextCols = getter(textCols)
    getIncreasingCols = getter(increasingCols)
    getDecreasingCols = getter(decreasingCols)
    getSaveRows = getter(saveRows)
    getExpert = getter(expert)
    getKernel = getter(kernel)
    getExpertOptions = getter(expertOptions)
    getTimeLimit = getter(timeLimit)
    getMaxExpertRows = getter(maxExpertRows)
    getCorrelationDegree = getter(correlationDegree)
    getFusion = getter(fusion)
    getCalibrate = getter(calibrate)
    getSeed = getter(seed)
    getHandleInvalid = getter(handleInvalid)
    getPredictionCol = getter(predictionCol)
    getContributionsCol = getter(contributionsCol)
    getNoiseShareCol = getter(noiseShareCol)
    getUnfamiliarCol = getter(unfamiliarCol)
    getSimilarRowsCol = getter(similarRowsCol)

    setFeaturesCol = Setter(featuresCol)
    setInputCols = Setter(inputCols)
    setHandleInvalid = Setter(handleInvalid)
    setPredictionCol = Setter(predictionCol)
    setContributionsCol = Setter(contributionsCol)
    setNoiseShareCol = Setter(noiseShareCol)
    setUnfamiliarCol = Setter(unfamiliarCol)
    setSimilarRowsCol = Setter(similarRowsCol)


class TrainingSetters(ExpertParams):
    """What only an estimator can set."""

    setLabelCol = Setter(ExpertParams.labelCol)
    setWeightCol = Setter(ExpertParams.weightCol)
    setGroupCol = Setter(ExpertParams.groupCol)
    setOrderedByCol = Setter(ExpertParams.orderedByCol)
    setTextCols = Setter(ExpertParams.textCols)
    setIncreasingCols = Setter(ExpertParams.increasingCols)
    setDecreasingCols = Setter(ExpertParams.decreasingCols)
    setSaveRows = Setter(ExpertParams.saveRows)
    setExpert = Setter(ExpertParams.expert)
    setKernel = Setter(ExpertParams.kernel)
    setExpertOptions = Setter(ExpertParams.expertOptions)
    setTimeLimit = Setter(ExpertParams.timeLimit)
    setMaxExpertRows = Setter(ExpertParams.maxExpertRows)
    setCorrelationDegree = Setter(ExpertParams.correlationDegree)
    setFusion = Setter(ExpertParams.fusion)
    setCalibrate = Setter(ExpertParams.calibrate)
    setSeed = Setter(ExpertParams.seed)


class GaussianProcessParams(ExpertParams):
    """Every param can be read; only those that matter when scoring can be set here."""

    timeCol = param("timeCol", "The time of a series: a number, date or timestamp.", TypeConverters.toString)
    spaceCols = param("spaceCols", "The coordinates of a row's place.", TypeConverters.toListString)
    seriesCol = param("seriesCol", "The key that tells many series apart.", TypeConverters.toString)
    seriesCols = param(
        "seriesCols", "Several keys in place of seriesCol, such as store and item.", TypeConverters.toListString
    )
    nodeCol = param("nodeCol", "The row's node in the network of edges.", TypeConverters.toString)
    edges = param("edges", "A table, view or file with the columns from, to and length.", TypeConverters.toString)
    exposureCol = param("exposureCol", "What a count is a count per, such as hours.", TypeConverters.toString)
    varianceCol = param(
        "varianceCol", "Output: the variance of a new observation, noise included.", TypeConverters.toString
    )
    latentVarianceCol = param(
        "latentVarianceCol", "Output: the variance of the underlying function.", TypeConverters.toString
    )
    lowerCol = param("lowerCol", "Output: the interval's lower end.", TypeConverters.toString)
    upperCol = param("upperCol", "Output: the interval's upper end.", TypeConverters.toString)
    intervalLevel = param(
        "intervalLevel", "The probability that the interval holds a new observation.", TypeConverters.toFloat
    )
    quantilesCol = param("quantilesCol", "Output: the quantiles at quantileProbabilities.", TypeConverters.toString)
    quantileProbabilities = param(
        "quantileProbabilities", "The probabilities of the quantiles.", TypeConverters.toListFloat
    )
    componentsCol = param("componentsCol", "Output: the additive parts of the prediction.", TypeConverters.toString)
    likelihood = param("likelihood", "The label's distribution; 'auto' learns it.", TypeConverters.toString)
    bounds = param("bounds", "The label's least and greatest value; infinite is open.", TypeConverters.toListFloat)
    timeZone = param("timeZone", "The wall clock that series follow, such as Europe/Berlin.", TypeConverters.toString)
    holidays = param("holidays", "The public holidays that series keep, such as US-NY.", TypeConverters.toString)
    exceedanceCol = param(
        "exceedanceCol", "Output: the probability of a label above exceedanceThreshold.", TypeConverters.toString
    )
    exceedanceThreshold = param("exceedanceThreshold", "The label that exceedanceCol is about.", TypeConverters.toFloat)
    distributionCol = param(
        "distributionCol", "Output: the whole distribution, for the evaluator.", TypeConverters.toString
    )

    getTimeCol = getter(timeCol)
    getSpaceCols = getter(spaceCols)
    getSeriesCol = getter(seriesCol)
    getSeriesCols = getter(seriesCols)
    getNodeCol = getter(nodeCol)
    getEdges = getter(edges)
    getExposureCol = getter(exposureCol)
    getVarianceCol = getter(varianceCol)
    getLatentVarianceCol = getter(latentVarianceCol)
    getLowerCol = getter(lowerCol)
    getUpperCol = getter(upperCol)
    getIntervalLevel = getter(intervalLevel)
    getQuantilesCol = getter(quantilesCol)
    getQuantileProbabilities = getter(quantileProbabilities)
    getComponentsCol = getter(componentsCol)
    getLikelihood = getter(likelihood)
    getBounds = getter(bounds)
    getTimeZone = getter(timeZone)
    getHolidays = getter(holidays)
    getExceedanceCol = getter(exceedanceCol)
    getExceedanceThreshold = getter(exceedanceThreshold)
    getDistributionCol = getter(distributionCol)

    setTimeCol = Setter(timeCol)
    setSpaceCols = Setter(spaceCols)
    setSeriesCol = Setter(seriesCol)
    setSeriesCols = Setter(seriesCols)
    setNodeCol = Setter(nodeCol)
    setExposureCol = Setter(exposureCol)
    setVarianceCol = Setter(varianceCol)
    setLatentVarianceCol = Setter(latentVarianceCol)
    setLowerCol = Setter(lowerCol)
    setUpperCol = Setter(upperCol)
    setIntervalLevel = Setter(intervalLevel)
    setQuantilesCol = Setter(quantilesCol)
    setQuantileProbabilities = Setter(quantileProbabilities)
    setComponentsCol = Setter(componentsCol)
    setExceedanceCol = Setter(exceedanceCol)
    setExceedanceThreshold = Setter(exceedanceThreshold)
    setDistributionCol = Setter(distributionCol)
