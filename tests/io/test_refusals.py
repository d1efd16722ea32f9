"""What evidence does not settle is refused, and the advice, run as printed, gives the results."""

import io
import re
import shlex
import warnings

import pandas as pd
import pytest

from pandas_censored import LabError, LabWarning, read_lab
from pandas_censored.cli import main
from pandas_censored.io.pipeline import pages
from pandas_censored.io.plan.draft import Assignment

# The text, part of the refusal, and the results under each choice in turn.
CASES = {
    "blocks that fit both sides": (
        "Site,Foo,Q,Bar,Q,Baz\nA,1.5,U,2.5,U,3.5\n",
        "on its left or on its right",
        ["<1.5 <2.5", "<2.5 <3.5"],
    ),
    "one flag for two analytes": (
        "Site,Pb,Flag,Zn\nA,1,U,2\nB,3,,4\n",
        "'Pb', 'Zn' or in all",
        ["<1 3 2 4", "1 3 <2 4", "<1 3 <2 4", "1 3 2 4"],
    ),
    "two columns of results": (
        "Site,Analyte,Result,Value\nA,Pb,1,3\nB,Pb,2,5\n",
        "which of 'Result', 'Value'",
        ["1 2", "3 5"],
    ),
    "a bare 1": (
        "Site,Value,Flag\nA,1,1\nB,2,0\n",
        "true may mark",
        ["<1 2", "1 <2", "1 2"],
    ),
    "a stray U": ("Site,Value,it's\nA,1,U\nB,2,\n", "1 sign of censoring", ["<1 2", "1 2"]),
    "a word that the reader lacks": (
        "Site,Value,zz\nA,1,undetected\nB,2,fine\n",
        "'undetected' (1) in row 2",
        ["<1 2", "1 2"],
    ),
    "a code that goes either way": (
        "Site,Value,Flag\nA,1,L\nB,2,\n",
        "may or may not mark a limit",
        ["<1 2", ">1 2", "1 2", "2"],
    ),
    "a tick beside the least numbers": (
        "Site,Pb,Note\nA,1,*\nB,1,*\nC,2,\n",
        "look like nondetects",
        ["<1 <1 2", "1 1 2"],
    ),
    "a header that speaks of censoring": (
        "Site,Analyte,Result,lab detected?\nA,Pb,<1,Y\nB,Pb,2,N\nC,Pb,3,Y\n",
        "speaks of censoring",
        ["<1 2 <3", "<1 <2 3", "<1 2 3"],
    ),
    "yes and no under a limit's name": (
        "Site,NO3,NO3_DL\nA,0.5,TRUE\nB,0.1,FALSE\n",
        "speaks of censoring",
        ["<0.5 0.1", "0.5 <0.1", "0.5 0.1"],
    ),
    "a type of result beside empty cells": (
        "Analyte,LOD,LOQ,Value,zz\nPb,1,3,,LOQ\nPb,1,3,4,VAL\nPb,1,3,,LOD\n",
        "'LOQ' (1), 'LOD' (1)",
        ["<3 4 <1", "4"],
    ),
    "U beside nothing but gaps": (
        "Site,Analyte,Result,zz,LOQ\nA,Pb,,U,1\nB,Pb,,U,2\n",
        "'U' (2)",
        ["<1 <2", ""],
    ),
    "a limit under any name": (
        "Site,Analyte,Result,zz\nA,Pb,ND,0.5\nB,Pb,2,0.5\n",
        "'zz' may hold it",
        ["<0.5 2", "<? 2"],
    ),
    "a permit called limit": (
        "Site,BOD,BOD limit\nA,ND,30\nB,8,30\n",
        "permitted level",
        ["<? 8", "<30 8"],
    ),
    "limits after the samples that share them": (
        "Analyte,S1,RDL,S2,S3,RDL\nLead,ND,5,ND,4,2\nZinc,9,5,3,ND,2\n",
        "other samples have one",
        ["<5 9 <2 3 4 <2", "<? 9 <? 3 4 <?"],
    ),
    "results among words": (
        "Site,Pb,zz\nA,<1,<2\nB,2,dry\nC,3,dry\n",
        "'<2' (1) in row 2",
        ["<1 2 3 <2", "<1 2 3"],
    ),
    "a legend": (
        "Site,Pb\nA,0\nB,2\n\n0 = not detected\n",
        "the file says",
        ["<? 2", "0 2"],
    ),
    "blocks under titles": (
        "Counts\nSample,Pb,Zn\nA,55,61\n\nResult\nSample,Pb,Zn\nA,<1,2\n",
        "'Counts', 'Result'",
        ["55 61", "<1 2"],
    ),
    "a crosstab's second page has a sample again": (
        "Analyte,S1,S2\nLead,<1,2\nZinc,3,4\nAnalyte,S2,S4\nLead,5,<1\nZinc,7,8\n",
        "one below another",
        ["<1 3 2 4", "5 7 <1 8"],
    ),
    "censoring in the second table only": (
        "Site,Depth,Flow\nA,1.5,2.5\n\nStation,Pb,Zn\nA,<1,2\n",
        "one below another",
        ["2.5", "<1 2"],
    ),
    "tables side by side": (
        "Date,Lead,Date,Zinc\n2020-01-14,<1,2021-03-15,4\n",
        "side by side",
        ["<1", "4"],
    ),
}


def read(text, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", LabWarning)
        return " ".join(map(str, read_lab(io.StringIO(text), tidy=True, **options).result.dropna()))


def advice(message):
    return re.search(r"Pass one of: (.*)\.$", message)[1].split("; ")


@pytest.mark.parametrize("case", CASES)
def test_the_advice_gives_the_results(case):
    text, problem, expected = CASES[case]
    with pytest.raises(LabError, match=re.escape(problem)) as caught:
        read(text)
    choices = [eval(f"dict({call})") for call in advice(str(caught.value))]
    assert choices == list(caught.value.choices)
    assert [read(text, **choice) for choice in choices] == expected


@pytest.mark.parametrize("case", CASES)
def test_the_advice_of_the_command_gives_the_results(case, tmp_path, capsys):
    text, _, expected = CASES[case]
    (tmp_path / "export.csv").write_text(text, "utf-8")
    command = ["convert", str(tmp_path / "export.csv")]
    assert main(command) == 1
    flags = advice(capsys.readouterr().err.strip())[0]
    assert main([*command, *shlex.split(flags)]) == 0
    table = pd.read_csv(io.StringIO(capsys.readouterr().out), dtype=str)
    assert " ".join(table["result"].dropna()) == expected[0]


def test_coercing_does_not_pass_a_sign_over():
    with pytest.raises(LabError, match="sign of censoring"):
        read(CASES["a stray U"][0], errors="coerce")


def test_a_choice_keeps_the_roles_already_given():
    text = "Site,Value,xx,zz\nA,1,U,\nB,2,,U\nC,3,,\n"
    with pytest.raises(LabError) as caught:
        read(text, roles={"xx": "flag"})
    assert read(text, **caught.value.choices[0]) == "<1 <2 3"


@pytest.mark.parametrize("wrong", [None, Assignment("other", "its block", 1)])
def test_the_audit_catches_a_faulty_plan(monkeypatch, wrong):
    def faulty(table, plan=pages.make_plan):
        draft = plan(table)
        del draft.assigned[2]
        draft.assigned |= {2: wrong} if wrong else {}
        return draft

    monkeypatch.setattr(pages, "make_plan", faulty)
    with pytest.raises(LabError, match="'Qual' has 1 sign"):
        read("Site,Lead,Qual,Zinc,Qual\nA,0.5,U,41,\nB,2.4,,5,U\n")


def test_inspect_saves_a_plan_that_other_commands_take(tmp_path, capsys):
    export, plan = tmp_path / "export.csv", tmp_path / "plan.toml"
    export.write_text(CASES["a stray U"][0], "utf-8")
    assert main(["inspect", str(export), "--save-layout", str(plan)]) == 1
    assert re.search(r"it's +\?", capsys.readouterr().out)
    plan.write_text(plan.read_text("utf-8").replace('"?"', '"flag of Value"'), "utf-8")
    assert main(["inspect", str(export), "--layout", str(plan)]) == 0
    assert re.search(r"it's +flag of Value +the saved plan", capsys.readouterr().out)
