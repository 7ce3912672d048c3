"""Binary-tree kernels, on six sets of their paper at its sizes."""

from collections.abc import Iterator

from experiments import Lab, Result, rmse

# The paper's ensemble, on its own random splits.
PUBLISHED = {"pol": 0.154, "elevators": 0.478, "bike": 0.118, "kin40k": 0.580, "protein": 0.608, "keggdirected": 0.086}


def binary_tree(lab: Lab) -> Iterator[Result]:
    from sklearn.ensemble import RandomForestRegressor

    for name, published in PUBLISHED.items():
        train, test = lab.read(f"{name}/train"), lab.read(f"{name}/test")
        forest = RandomForestRegressor(50, max_features=0.5, n_jobs=-1, random_state=0).fit(
            train.drop(columns="y"), train.y
        )
        lab.train(train, "--label y --expert tree")
        scores, unit = lab.evaluate(test), train.y.std()
        baseline = rmse(test.y, forest.predict(test.drop(columns="y"))) / unit
        yield Result(
            f"`tree`, {name}",
            "RMSE in deviations",
            published,
            "a random forest",
            baseline,
            scores["rmse"] / unit,
            scores["coverage"],
        )


EXPERIMENTS = {"binary-tree": binary_tree}
