"""Reading places, causes and risks by GBD's ids, and doubting the numbers that may be a file's own."""

from burdenhouse.intake.batches import Findings
from burdenhouse.intake.labels import NotNeededError
from burdenhouse.intake.names import Hierarchy


class IdReader:
    def __init__(self, hierarchy: Hierarchy, findings: Findings) -> None:
        self._hierarchy, self._findings = hierarchy, findings

    def read(self, label: str, gbd_id: str = "", *, in_download: bool) -> str:
        hierarchy, kind = self._hierarchy, self._hierarchy.kind
        gbd_id = gbd_id.removesuffix(".0")
        try:
            member = hierarchy.read(label, gbd_id, in_download=in_download)
        except NotNeededError:
            if gbd_id and not hierarchy.is_overlapping(label, gbd_id):
                rule = f"these {kind}s are set aside, since their ids are not among GBD's that are known."
                mend = f"Correct the ids, or write names in place of your own. Add a new {kind} to `{kind}s`."
                self._findings.warn(rule, mend, f"{label!r} ({gbd_id})" if label else f"id {gbd_id}")
            raise
        if not label or hierarchy.is_own(label):
            return member
        if hierarchy.by_id(gbd_id):
            if not hierarchy.is_like(label, member):
                rule = f"these names are not known, so the {kind}s are read from their ids, as GBD's."
                mend = "If the ids are your own, remove their column."
                self._findings.warn(rule, mend, f"{label!r} ({gbd_id}) is {member}")
        elif hierarchy.by_id(label.removesuffix(".0")):
            rule = f"the numbers in `{kind}` are read as GBD's ids, which no other list of codes shares."
            mend = f"If they are GBD's, head the column `{kind}_id`. Otherwise write names."
            self._findings.warn(rule, mend, f"{label} is {member}")
        return member
