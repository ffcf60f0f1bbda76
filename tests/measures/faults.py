"""What makes each expectation on summary exposure, decomposition and SDI fail."""

BAD_COVARIATES = """\
covariate,location,year,val
sdi,PER,2020,61.1
LDI_pc,PER,2020,9.6
tfu25,PER,2020,1.1
fertility_under_25,PER,2020,1.2
"""
COVARIATE_FAULTS = {
    "sdi_inputs_are_in_their_units": "inputs/covariates.csv, rows 2-3",
    "sdi_inputs_agree": "inputs/covariates.csv, rows 4-5",
}
CORRUPTIONS = {
    "sevs_lie_between_0_and_1": "update intermediate.int_summary_exposure set sev = 100 * sev",
    "decomposition_sums_to_the_change": "delete from intermediate.int_decomposition_cells where group_id = 2",
}
WARNING = "sdi_has_its_inputs"
NAMES = {*COVARIATE_FAULTS, *CORRUPTIONS, WARNING}
