"""A risk's categories, from the conditional shares that divide people into them."""

from burdenhouse.methods.shares.nesting import Split, nested_categories, rescaled_sets
from burdenhouse.steps.arrays import Relation
from burdenhouse.steps.mechanisms.rows import rows_of
from burdenhouse.steps.mechanisms.shares.people import Deriver, can_rescale
from burdenhouse.steps.mechanisms.study import Study


def nested_shares(study: Study, splits: Relation, limits: Relation) -> None:
    wirings, rows, deriver = study.wirings(), rows_of(splits), Deriver(study, limits)
    for place in study.places() if wirings else ():
        for wiring in wirings:
            tree = [
                Split(row["whole"], row["part"], row["indicator"])
                for row in rows
                if row["risk"] == wiring.risk
            ]
            for groups, inputs in deriver.alike(place, wiring):
                if absent := [source.name for source in wiring.slots["share"] if source.name not in inputs]:
                    deriver.lacks(wiring, groups, ", ".join(absent))
                elif all(
                    can_rescale(study, wiring.risk_id, {name: inputs[name] for name in names}, place)
                    for names in rescaled_sets(tree)
                ):
                    shares = {name: each.mean for name, each in inputs.items()}
                    deriver.emit(place, wiring, groups, nested_categories(tree, shares))
