from decimal import Decimal

import pytest

import reportgen
from tests.support import WITH_PEERS, refusal_of

EXPECTED = {"Tele Sør": ("48.85", "0.84", "1.24"), "Ísnet": ("13.6", "0.46", "0.73")}
TABLES = {
    "english": "name,gearing (%),equity_beta,debt_premium (bp)\nTele Sør,48.85,0.84,124\nÍsnet,13.6,0.46,73\n",
    "norwegian": "Tabell 2\n\nSELSKAP;Gjeldsandel;Egenkapitalbeta;Kredittpremie\nTele Sør;48,85%;0,84;124 bp\n"
    "Ísnet;13,6 %;0,46;0,73 %\nGjennomsnitt;31,23%;0,65;\nSum;162,45%;1,3;\n-----\n\nKilde: Syntetiske tall\n",
    "swedish": "Bolag\tSkuldsättningsgrad\tAktiebeta\tKreditriskpremie\n\t%\t\tbp\nTele Sør\t48,85\t0,84\t124\n"
    "Ísnet\t13,6\t0,46\t73\nMedelvärde\t31,2\t0,65\t99\nMedian\t31,2\t0,65\t99\n",
    "icelandic": "Nr;Fyrirtæki;Skuldahlutfall (%);Voguð beta;Skuldaálag (%)\n1;Tele Sør;48,85;0,840;1,24\n"
    "2;Ísnet;13,6;0,460;0,73\n;Meðaltal;31,2;0,65;0,99\n",
    "sideways": "name,Tele Sør,Ísnet\ngearing (ratio),0.4885,0.136\nequity_beta,0.84,0.46\ndebt_premium (bp),124,73\n",
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
@pytest.mark.parametrize("table", TABLES)
def test_a_peer_table_as_people_save_it(make_case, table, encoding):
    peers = reportgen.calculate(make_case(WITH_PEERS, {"peers.csv": TABLES[table].encode(encoding)})).peers.members
    found = {each.name: [each.figures[key] for key in ("gearing", "equity_beta", "debt_premium")] for each in peers}
    assert found == {name: [*map(Decimal, figures)] for name, figures in EXPECTED.items()}


@pytest.mark.parametrize(
    ("table", "wanted"),
    [
        ('name,gearing\nA,40%\nOrange,"5O,19%"\n', 'peers.csv, row 3 (Orange), gearing: "5O,19%" is not a number'),
        ("name,gearing\nA,40\nB,50\n", "the column has no unit"),
        ("name,gearing (%)\nA,100\n", "below 100 %"),
        ("name,gearing (%)\nA,40\na,50\n", "it is also in peers.csv, row 2"),
        ("name,gearing (%)\nA,40\n,50\nC,30\n", "row 3: the row has no name"),
        ("name,gearing (%),beta\nA,40,0.5\nB,50\nC,30,0.6\n", "fewer cells"),
        ("name,gearing (%),gjeldsandel (%)\nA,40,41\n", "both mean gearing"),
        ("name,gearing (%)\n", "no rows"),
        ("name,gearing (%)\nA,40\nB,50\nPreliminary figures\n", "row 4 (Preliminary figures): the row has only a name"),
        ("name,gearing (%)\nSør,40\n".encode() + "Blå,50\n".encode("cp1252"), "peers.csv:3: the file is UTF-8, but"),
    ],
)
def test_a_faulty_table_is_refused(make_case, table, wanted):
    assert wanted in refusal_of(reportgen.load, make_case(WITH_PEERS, {"peers.csv": table}))
