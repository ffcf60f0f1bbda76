-- Each PAF that a risk has in its own right, and the row of draws that holds it (null: missing).
-- With no excess exposure in the study, the base exposure has the whole of a shared curve's PAF.
select
    place_year_id,
    group_id,
    cause_id,
    paf_measure,
    risk_id,
    case
        when not is_known then null
        when has_excess then paf_id
        else joint_paf_id
    end as paf_id
from {{ ref('int_pair_cells') }}
