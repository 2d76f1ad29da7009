"""The plot of a front can be read."""

import msdr


def test_the_limits_of_fifteen_objectives_do_not_overprint():
    problem = msdr.Problem(lambda X: -1.234e-5 * X, [0.1] * 15, [1] * 15, 15)
    ax = msdr.minimize(problem, n_gen=1, seed=1).plot()
    ax.figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert len(boxes) == 30 and all(box.count_overlaps(boxes) == 1 for box in boxes)
