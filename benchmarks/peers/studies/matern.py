"""The divergence of Matérn experts from the full GP, as the correlation degree grows."""

from experiments import Lab
from experiments.divergence import Comparison, divergence
from workbench import Workbench, one_jvm, row

DEGREES = (1, 2, 3, 4)
# The label, and about the paper's numbers of training rows and blocks.
SETS = {"concrete": ("strength", 927, 4), "abalone": ("rings", 3759, 16), "kin8nm": ("y", 5192, 16)}


def from_the_full_gp(bench: Workbench) -> None:
    if bench.data is None:
        raise SystemExit("This part needs --data DATA_DIR.")
    row("Set", "Blocks", "Form", *(f"C = {degree}" for degree in DEGREES))
    with one_jvm() as copse:
        lab = Lab(copse, bench.folder, bench.data)
        for name, (label, rows, blocks) in SETS.items():
            fits = Comparison(lab, lab.read(f"{name}/train").head(rows), lab.read(f"{name}/test"), label)
            full = fits.full()
            for form, fit in {"exact": fits.correlated, "overlap": fits.experts}.items():
                row(name, blocks, form, *(1000 * divergence(full, fit(blocks, degree)) for degree in DEGREES))


PARTS = {"divergence": from_the_full_gp}
