"""One refused build, for the bad values of the parts whose faults lie in different tables."""

from cells import faults as cells
from cohorts import faults as cohorts
from reallocation import faults as reallocation
from shifts import faults as shifts
from support import once, refused
from tobacco import faults as tobacco
from work import faults as work


def bad_values(tmp_path_factory):
    return once(tmp_path_factory, "bad_values_of_parts", _refused_in)


def _refused_in(folder):
    return refused(
        folder,
        **cells.BAD_VALUES,
        **cohorts.TABLES,
        **reallocation.BAD_VALUES,
        **shifts.BAD_EFFECTS,
        **tobacco.BAD_VALUES,
        **work.TABLES,
    )
