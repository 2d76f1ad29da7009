"""The function that an entry names gets the arguments that were meant for it."""

import pytest

from msdr_study import Study

pytestmark = pytest.mark.usefixtures("here")
ONLY_NSGA2 = "[mine, nsga2]", "nsga2"


@pytest.mark.parametrize(
    "signature, fits",
    [
        ("speed=1", False),
        ("speed=1.0, size=3", False),
        ("speed", False),
        ("*, speed=1", True),
        ("speed=2", None),
    ],
)
def test_an_option_of_a_problem_never_gets_the_number_of_objectives(mine, signature, fits):
    code = f"""def pump({signature}):
    return msdr.Problem(lambda X: speed * np.c_[X, 1 - X], [0], [1], 2,
        ideal=[0, 0], nadir=[2, 2])"""
    params = mine(code, ("dtlz2: {}", "dtlz2: {use: 'mine.py:pump'}"), ONLY_NSGA2)
    if fits is False:
        with pytest.raises(ValueError, match="would get the number of objectives as speed"):
            Study(params).compute()
    else:
        Study(params).compute()
        ends = Study(params).problem("dtlz2", 2).evaluate([[1]])
        assert ends.tolist() == [[1 if fits else 2, 0]]
