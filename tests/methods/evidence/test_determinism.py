"""A fit depends on its rows and settings alone."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from burdenhouse.methods.evidence import FORMS, EvidenceError
from methods.evidence.literatures import QUICK, for_every_form, numbers_in, take


@pytest.fixture(scope="module")
def fits():
    return {form: function(for_every_form(), QUICK) for form, function in FORMS.items()}


@pytest.mark.parametrize("form", FORMS)
def test_row_order_changes_no_bit(fits, form):
    studies, order = for_every_form(), np.random.default_rng(0).permutation(40)
    fit, shuffled = fits[form], FORMS[form](take(studies, order), QUICK)
    np.testing.assert_array_equal(numbers_in(shuffled), numbers_in(fit))
    np.testing.assert_array_equal(shuffled.rows.trimmed, fit.rows.trimmed[order])
    np.testing.assert_array_equal(shuffled.rows.residual, fit.rows.residual[order])
    np.testing.assert_allclose(fit.rows.prediction + fit.rows.residual, studies.ln_rr, atol=1e-12)


def test_threads_agree_and_the_global_random_state_is_untouched(fits):
    def fit(form):
        return numbers_in(FORMS[form](for_every_form(), QUICK))

    before = pickle.dumps(np.random.get_bit_generator().state)
    with ThreadPoolExecutor(4) as threads:
        together = np.concatenate(list(threads.map(fit, [*FORMS] * 2)))
    np.testing.assert_array_equal(together, np.concatenate([numbers_in(fits[form]) for form in FORMS] * 2))
    assert pickle.dumps(np.random.get_bit_generator().state) == before


def test_results_and_errors_can_cross_between_processes(fits):
    studies, settings = pickle.loads(pickle.dumps((for_every_form(), QUICK)))
    assert settings == QUICK
    np.testing.assert_equal(vars(studies), vars(for_every_form()))
    for fit in fits.values():
        np.testing.assert_array_equal(numbers_in(pickle.loads(pickle.dumps(fit))), numbers_in(fit))
    error = pickle.loads(pickle.dumps(EvidenceError("A rule.", "A mend.", np.array([3, 1]))))
    assert (error.rule, error.mend, error.rows) == ("A rule.", "A mend.", (1, 3))
    assert str(error) == "Rows 1, 3 (counted from 0): A rule. A mend."
