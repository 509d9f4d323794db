"""The expected scores are weighted sums, worked out from the table below."""

import pandas as pd
import pytest
from typer.testing import CliRunner

import loftsman
from loftsman.app.cli import app

SHIPS = "name,Price (USD),speed,code\nAster,30,14,007\nBirch,20,12,008\nCedar,40,15,009\nDud,50,12,010\n"
BY = ["--minimize", "price", "--maximize", "speed"]


@pytest.fixture
def rank(write, tmp_path):
    def invoke(*arguments, text=SHIPS):
        out = tmp_path / "ranked.csv"
        command = ["rank", str(write("ships.csv", text)), *arguments, "--out", str(out)]
        printed = CliRunner().invoke(app, command, catch_exceptions=False).output
        return printed, pd.read_csv(out, dtype={"code": str})

    return invoke


def test_the_file_keeps_its_columns_and_order(rank):
    printed, table = rank(*BY)
    assert list(table.columns) == ["name", "Price (USD)", "speed", "code", "rank", "score"]
    assert table["code"].tolist() == ["007", "008", "009", "010"] and table["speed"].dtype == int
    assert table["rank"].tolist() == [1, 2, 2, 4]
    assert table["score"].tolist() == pytest.approx([7 / 12, 0.5, 0.5, -0.25])
    assert printed.index("Aster") < printed.index("Birch") < printed.index("How stable")
    with pytest.raises(loftsman.InputError, match="--overwrite"):
        rank(*BY)


@pytest.mark.parametrize("weights", [["--weight", "speed=3"], ["--importance", "price/speed=1/3"]])
def test_weights(rank, weights):
    assert rank(*BY, *weights)[1]["score"].tolist() == pytest.approx([0.625, 0.25, 0.75, -0.125])


def test_limits(rank):
    printed, table = rank("--minimize", "price", "--limits", "price=45..25")
    assert table["score"].tolist() == pytest.approx([0.75, 1, 0.25, 0])
    assert "In 2 rows, price is beyond a limit" in printed


def test_a_row_with_a_blank_gets_no_rank(rank):
    printed, table = rank(*BY, "--families", "2", text=SHIPS + "Elm,1,n/a,011\n")
    assert table["rank"].tolist()[:4] == [1, 2, 2, 4]
    assert table.iloc[4][["rank", "score", "family"]].isna().all()
    assert "row 6, column 'speed': is blank" in printed
    assert table["family"][0] == 1 and table["typical"].sum() == 2


def test_the_users_own_score_can_be_ranked(rank):
    _, table = rank("--maximize", "score", text="rank,score\n1,5\n2,9\n")
    assert table.to_dict("list") == {
        "given_rank": [1, 2],
        "given_score": [5, 9],
        "rank": [2, 1],
        "score": [0, 1],
    }


def test_from_python():
    frame = pd.DataFrame({"cost": [3.0, 1.0, 1.0], "flat": 0}, index=["c", "a", "a"])
    result = loftsman.rank(frame, minimize=["cost", "flat"])
    assert result.table["rank"].tolist() == [3, 1, 1] and list(result.table.index) == ["c", "a", "a"]
    assert result.weights == {"cost": 0.5, "flat": 0.5} and result.limits["cost"] == (3, 1)
    assert "flat is the same" in result.notes[0] and "2 rows tie" in result.notes[1]
    assert list(frame.columns) == ["cost", "flat"]
    assert loftsman.rank([{"cost": 1}], minimize="cost").table["rank"].tolist() == [1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "Name the columns"),
        (["--minimize", "sped"], "nearest header is 'speed'"),
        (["--minimize", "name"], "row 2, column 'name'"),
        ([*BY, "--minimize", "speed"], "both to be minimised"),
        ([*BY, "--weight", "prize=2"], "Did you mean 'price'"),
        ([*BY, "--weight", "price=-1"], "0 or more"),
        ([*BY, "--weight", "price=much"], "--weight price=much"),
        ([*BY, "--weight", "price=2", "--importance", "price/speed=2"], "Use one of them"),
        ([*BY, "--minimize", "code", "--importance", "price/speed=2"], "names code"),
        ([*BY, "--limits", "speed=12"], "speed=12..16"),
        ([*BY, "--method", "topsys"], "Did you mean 'topsis'"),
        ([*BY, "--families", "0"], "Ask for 1 to"),
    ],
)
def test_bad_input(rank, arguments, message):
    with pytest.raises(loftsman.InputError, match=message):
        rank(*arguments)


def test_a_name_typed_in_another_encoding_gets_one_clear_error(command, write):
    ranked = command("rank", write("r.csv", "a,b\n1,2\n2,1\n"), "--minimize", "\udce0\udce1")
    assert ranked.status == 2
    assert "is not UTF-8" in ranked.err
