import numpy as np
import pytest
from pytest import approx

import bankput as bp
from bankput.lessons import course_root
from tests import oracles


def test_simulated_assets_have_the_stated_mean_and_volatility():
    ends = bp.simulate_assets(100, 0.2, drift=0.1, maturity=4, steps=4, paths=200_000)[-1]
    assert ends.mean() == approx(100 * np.exp(0.4), rel=0.003)
    assert np.log(ends).std() == approx(0.4, rel=0.005)


def test_a_simulated_bank_obeys_the_model_and_its_seed():
    bank = bp.simulate_bank(rate=0.02, forbearance=0.97, seed=7)
    assets = bank.assets.to_numpy()
    assert bank.equity.to_numpy() == approx(oracles.call(assets, 0.97 * 92, 0.04, r=0.02))
    assert bank.premium.to_numpy() == approx(oracles.cost(92 * np.exp(-0.02) / assets, 0.04**2))
    assert bank.assets.equals(bp.simulate_bank(seed=7).assets)
    assert not bank.assets.equals(bp.simulate_bank(seed=8).assets)


@pytest.mark.parametrize(
    "name", sorted(p.stem for p in (course_root() / "helpers/bankput/data/tables").glob("*.csv"))
)
def test_every_table_carries_its_credit(name):
    table = bp.load_table(name)
    assert len(table) >= 2 and len(table.attrs["source"]) > 80


def test_an_unknown_table_lists_the_known_ones():
    with pytest.raises(ValueError, match="Choose from: bank_snapshots"):
        bp.load_table("../secrets")


def test_kaplan_appios_sixty_banks():
    banks = bp.load_table("kaplan_appio_banks")
    counts = banks.groupby("country").bank.nunique().to_dict()
    assert counts == {
        "Indonesia": 10,
        "Malaysia": 15,
        "Singapore": 5,
        "South Korea": 17,
        "Thailand": 13,
    }
    doubtful = banks[banks.guarantee_pct < 1.96 * banks.standard_error_pct]
    assert doubtful[["bank", "year"]].to_numpy().tolist() == [["Pusan Bank", 1994]]
    by_year = banks.groupby(["country", "year"]).guarantee_pct
    printed = bp.load_table("kaplan_appio_years").set_index(["country", "year"]).guarantee_pct
    assert printed.between(by_year.min(), by_year.max()).all()
    assert (printed - by_year.mean()).abs().max() > 5  # the averages are not simple means


def test_what_the_snapshots_show():
    banks = bp.load_table("bank_snapshots").set_index(["date", "bank"]).sort_index()
    points = 1e4 * bp.ronn_verma(*(banks[column] for column in banks)).premium
    assert points["2006-12-29"].max() < 0.001
    assert points["2008-09-12", "Citigroup"] < points["2008-09-12", "Wells Fargo"]
    assert points[:, "SVB Financial"].round().tolist()[-2:] == [11, 1192]
