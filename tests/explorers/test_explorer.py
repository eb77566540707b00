import io

import matplotlib
import numpy as np
import pytest
from PIL import Image

import bankput as bp
from bankput.explorers.buttons import SaveButton
from bankput.explorers.controls import Slider
from bankput.explorers.explorer import Explorer
from bankput.explorers.lesson00 import whole_idea
from bankput.explorers.style import panels


def line():
    figure, (ax,) = panels("A line")
    ax.set(xlim=(0, 1), ylim=(0, 5))

    def draw(slope):
        ax.plot([0, 1], [0, slope], color="red")
        if slope == 13:
            raise ValueError("slope is unlucky.")
        return f"<b>${slope}</b>"

    slope = Slider("Slope", 0, 50, start=1, step=1)
    return Explorer(figure, draw, "A line.", {"Steeper": {"slope": 4}}, slope=slope)


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)))


def parts(explorer):
    controls, buttons, image, caption = explorer.widget.children
    return controls.children, image, caption, buttons.children


def test_moving_the_widget_changes_picture_and_reading_and_reset_restores_them():
    explorer = whole_idea()
    (slider,), image, caption, (*_, reset) = parts(explorer)
    before = bytes(image.value), caption.value
    slider.value = 10
    assert bytes(image.value) != before[0] and "198.7 bp" in caption.value
    reset.click()
    assert (slider.value, bytes(image.value), caption.value) == (5, *before)
    assert image.tooltip == explorer.alt


def test_a_slider_repaints_without_redrawing_the_figure_and_leaves_no_trace(monkeypatch):
    explorer = line()
    explorer.png()
    monkeypatch.setattr(explorer.figure, "draw", lambda *_: pytest.fail("a full redraw"))
    explorer.set(slope=4).png()
    assert (pixels(explorer.set(slope=2).png()) == pixels(line().set(slope=2).png())).all()
    assert len(explorer.figure.axes[0].lines) == 1


def test_a_button_goes_to_its_experiment_from_anywhere():
    explorer = line()
    (slider,), _, caption, (steeper, _) = parts(explorer)
    slider.value = 9
    steeper.click()
    assert (slider.value, steeper.tooltip) == (4, "Slope to 4") and "4" in caption.value
    with pytest.raises(ValueError, match="no experiment 'Flatter'.*Steeper"):
        explorer.go("Flatter")


def test_the_starting_curve_stays_faintly_in_view():
    def colour(explorer, slope):
        picture = pixels(explorer.png())
        x, y = explorer.figure.axes[0].transData.transform((0.7, 0.7 * slope))
        return picture[-round(y), round(x), :3].tolist()

    assert colour(line(), slope=1) == colour(line().go("Steeper"), slope=4) == [255, 0, 0]
    assert colour(line().go("Steeper"), slope=1) == pytest.approx([255, 178, 178], abs=2)
    assert line().go("Steeper").reset().png() == line().png()


def test_the_png_holds_exactly_the_pixels_drawn():
    explorer = line()
    assert (pixels(explorer.png(1)) == np.asarray(explorer.figure.canvas.buffer_rgba())).all()


def test_axes_hold_still_then_widen_then_come_back():
    explorer = line()
    ax = explorer.figure.axes[0]
    limits = [explorer.set(slope=slope) and ax.get_ylim() for slope in (5, 6, 9, 50, 2)]
    assert limits == [(0, 5), (0, 10), (0, 10), (0, 80), (0, 5)]


def test_a_setting_with_no_answer_shows_a_sentence_and_no_stale_curve():
    explorer = line().set(slope=13)
    assert explorer.reading == "No answer at this setting: slope is unlucky."
    assert not explorer.figure.axes[0].lines


def test_a_reading_stays_text():
    assert "&lt;b&gt;<span>$</span>1" in parts(line())[2].value


def test_the_bundle_has_the_widget_a_picture_and_repeatable_text():
    data, metadata = line()._repr_mimebundle_()
    assert set(data) == {"application/vnd.jupyter.widget-view+json", "image/png", "text/plain"}
    assert data["text/plain"] == "A line.\n<b>$1</b>"
    assert metadata["image/png"]["alt"] == "A line."


def test_set_refuses_what_the_controls_do_not_offer():
    with pytest.raises(ValueError, match="no control 'sigma'"):
        line().set(sigma=1)
    with pytest.raises(ValueError, match="runs from 0 to 50"):
        line().set(slope=51)


def test_the_learners_own_style_neither_changes_nor_matters():
    plain = whole_idea().png()
    with matplotlib.rc_context({"axes.facecolor": "black", "font.size": 30}):
        assert whole_idea().png() == plain
        assert matplotlib.rcParams["font.size"] == 30


def test_a_learners_function_goes_on_sliders_even_if_it_takes_no_arrays_or_fails():
    def payoff(assets, strike):
        return max(strike - assets, 0) / (strike - 90)

    explorer = bp.explore(payoff, assets=(80, 120, 85), strike=(90, 100))
    assert explorer.reading == "payoff gives 2 at assets = 85, strike = 95."
    x, y = explorer.figure.axes[0].lines[0].get_data()
    assert y == pytest.approx(np.maximum(95 - x, 0) / 5)
    assert "no value" in explorer.set(strike=90).reading and "ZeroDivision" in explorer.reading
    with pytest.raises(ValueError, match=r"assets as \(low, high\)"):
        bp.explore(payoff, assets=100)


def test_saving_twice_keeps_the_first_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "results_1.csv").write_text("mine")
    button, message = SaveButton(bp.price_bank(bp.simulate_bank().equity, 92)).widget.children
    button.click()
    assert (tmp_path / "results_1.csv").read_text() == "mine"
    assert "ronn_verma" in (tmp_path / "results_2.csv").read_text(encoding="utf-8")
    assert "results_2.csv" in message.value


def test_the_multiplier_of_large_numbers_is_in_sight_and_clear_of_the_title():
    explorer = bp.explore(lambda x: 1e9 * x, x=(0, 5))
    explorer.pixels()
    (ax,) = explorer.figure.axes
    multiplier = ax.yaxis.get_offset_text()
    box = multiplier.get_window_extent()
    assert multiplier.get_text() == "1e9" and box.x0 >= 0 and box.x1 < ax.bbox.x0
