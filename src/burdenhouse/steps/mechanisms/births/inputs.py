"""What the birth grid reads beyond a study's usual inputs."""

from typing import NamedTuple

from burdenhouse.steps.arrays import Relation

#: The slots of the grid's axes, in their order.
AXES = ("gestation", "weight")


class Tables(NamedTuple):
    margins: Relation
    constants: Relation
    death_rates: Relation
    shared_curves: Relation
    exposed_risks: Relation
