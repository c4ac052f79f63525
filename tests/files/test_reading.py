import io
import pickle

import numpy as np
import pandas as pd
import pytest

import scfdma_kit as sk

from . import STRICT

pytestmark = STRICT
SNR_DB = np.array([[1.5, -2.25, 3, 7], [4, 5.5, -6.125, 0], [-7.5, 8, 9.75, 2]])
NAMES = ["Zoë", "user 2", "C"]
FRAME = pd.DataFrame(SNR_DB)
PLAIN = "1.5,-2.25,3,7\n4,5.5,-6.125,0\n-7.5,8,9.75,2\n"
NAMED = "name,k0,k1,k2,k3\n" + "".join(map("{},{}\n".format, NAMES, PLAIN.split()))


def saved_by(save, array=SNR_DB, **options):
    file = io.BytesIO()
    save(file, array, **options)
    return file.getvalue()


def read(content, **options):
    return sk.read_cell(content.encode() if isinstance(content, str) else content, **options)


def german(text):
    return text.replace(",", ";").replace(".", ",")


UNNAMED_FORMS = {
    "plain": PLAIN,
    "no last line end": PLAIN.strip(),
    "windows": PLAIN.replace("\n", "\r\n"),
    "old mac": PLAIN.replace("\n", "\r"),
    "german": german(PLAIN),
    "german tabs": german(PLAIN).replace(";", "\t"),
    "german spaces": german(PLAIN).replace(";", "  "),
    "quoted decimal commas": FRAME.to_csv(decimal=",", header=False, index=False),
    "comma and space": PLAIN.replace(",", ", "),
    "typeset minus": PLAIN.replace("-", "\N{MINUS SIGN}"),
    "en dash, legacy": PLAIN.replace("-", "\N{EN DASH}").encode("cp1252"),
    "trailing separators": PLAIN.replace("\n", ",,\n"),
    "empty rows": "\n,,,\n" + PLAIN.replace("\n", "\n\n,,,\n"),
    "margin": "".join(f",,{line}\n" for line in PLAIN.split()),
    "title": "Uplink SNR\n" + PLAIN,
    "title with numbers": "Site 4, floor 2, 2026\n" + PLAIN,
    "title with spaces": "SNR of 3 users in dB\n" + PLAIN.replace(",", " "),
    "title from a sheet": "SNR (dB);;;\n;;;\n" + german(PLAIN),
    "comments": "# a, b\n% c\n" + PLAIN.replace("\n", "\n# 1,2,3,4\n"),
    "comments after values": PLAIN.replace("\n", "  # checked\n"),
    "a comment like a header": "# user, subchannel, SNR, dB\n" + PLAIN,
    "excel's hint": "sep=;\n" + german(PLAIN),
    "header": "a,b,c,d\n" + PLAIN,
    "title and header": "Site\n\nRB 1,RB 2,RB 3,RB 4\n" + PLAIN,
    "header from 1": "1,2,3,4\n" + PLAIN,
    "title and numbered header": "Site\n0,1,2,3\n" + PLAIN,
    "numpy": saved_by(np.savetxt),
    "numpy with header": saved_by(np.savetxt, delimiter=",", header="a,b,c,d"),
    "matlab -ascii": saved_by(np.savetxt, fmt="%16.7e", delimiter=""),
    "npy": saved_by(np.save),
    "npy, fortran order": saved_by(np.save, np.asfortranarray(SNR_DB, ">f4")),
    "pandas": FRAME.to_csv(),
    "pandas, no index": FRAME.to_csv(index=False),
    "pandas, no header": FRAME.to_csv(header=False),
    "pandas, german": FRAME.to_csv(sep=";", decimal=","),
    "pandas, spaces": FRAME.to_csv(sep=" "),
    "pandas, tabs": FRAME.to_csv(sep="\t"),
    "pandas, named index": FRAME.to_csv(index_label="Nutzer"),
    "pandas, named columns": FRAME.add_prefix("k").to_csv(),
    "pandas, printed": FRAME.to_string(),
}


@pytest.mark.parametrize("form", UNNAMED_FORMS)
def test_every_form_gives_the_same_cell(form):
    cell = read(UNNAMED_FORMS[form])
    np.testing.assert_array_equal(cell.snr_db, SNR_DB)
    assert cell.names is None


NAMED_FORMS = {
    **{
        code: NAMED.encode(code) for code in ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be"]
    },
    "no header": NAMED.split("\n", 1)[1],
    "title": "Site A,,,,\n" + NAMED,
    "german": german(NAMED),
    "tabs": NAMED.replace(",", "\t"),
    "pandas": FRAME.set_axis(NAMES).to_csv(),
    "pandas, spaces": FRAME.set_axis(NAMES).to_csv(sep=" "),
    "pandas, as R": FRAME.set_axis(NAMES).add_prefix("V").to_csv(index_label=False),
    "pandas, index and names": pd.read_csv(io.StringIO(NAMED)).to_csv(),
}


@pytest.mark.parametrize("form", NAMED_FORMS)
def test_names_are_kept_and_reported(form):
    cell = read(NAMED_FORMS[form])
    np.testing.assert_array_equal(cell.snr_db, SNR_DB)
    assert cell.names == tuple(NAMES)
    assert "names the users: ['Zoë'" in repr(cell)


def test_a_legacy_code_page_is_owned_up_to_and_can_be_named():
    content = NAMED.replace("Zoë", "Şule").encode("cp1254")
    assert "pass encoding=" in repr(read(content))
    assert read(content, encoding="cp1254").names[0] == "Şule"


def test_rows_that_look_like_labels_are_kept():
    assert read("#1,1.5,2\n#2,3,4\n").names == ("#1", "#2")
    assert read("user 1 1.5 2\nuser 2 3 4\n").snr_db.tolist() == [[1.5, 2], [3, 4]]
    assert read("UE0,1.5,2\nUE1,3,4\n").names == ("UE0", "UE1")
    assert read("1,5;2\n").snr_db.tolist() == [[1.5, 2]]
    assert read("1.5\n2\n").snr_db.tolist() == [[1.5], [2]]
    assert read("1,5\n2,5\n", separator=";").snr_db.tolist() == [[1.5], [2.5]]


@pytest.mark.parametrize("bad", ["", "Inf", "#N/A", "-", "1.2.3", "oops", "1e999"])
@pytest.mark.parametrize("text", [PLAIN, NAMED, NAMED_FORMS["no header"], FRAME.to_csv()])
def test_a_bad_value_anywhere_gets_its_line_and_column(text, bad):
    rows = [line.split(",") for line in text.splitlines()]
    for line in range(len(rows) - 3, len(rows)):
        for column in range(len(rows[line]) - 4, len(rows[line])):
            damaged = [list(row) for row in rows]
            damaged[line][column] = bad
            with pytest.raises(ValueError, match=f"line {line + 1}, column {column + 1}"):
                read("\n".join(map(",".join, damaged)))


@pytest.mark.parametrize(
    ("text", "argument", "shapes"),
    [
        ("0,1,2\n5,3,9\n7,2,8\n", "header", [(2, 3), (3, 3)]),
        ("0.18,0.36,0.54,0.72,0.9\n5,3,9,1,1\n", "header", [(1, 5), (2, 5)]),
        ("1,5,3\n2,9,4\n3,7,7\n", "names", [(3, 2), (3, 3)]),
        ("17,1.5\n42,2.5\n23,3.5\n8,0.5\n", "names", [(4, 1), (4, 2)]),
    ],
)
def test_a_doubt_names_the_argument_that_settles_it(text, argument, shapes):
    with pytest.raises(ValueError, match=f"{argument}=True or {argument}=False"):
        read(text)
    assert [read(text, **{argument: flag}).snr_db.shape for flag in (True, False)] == shapes


REFUSALS = {
    "line 2, column 5.*5 values where the table has 4": PLAIN.replace("0\n", "0,1\n"),
    "line 1, column 2.*1 values": "1.5\n" + PLAIN,
    "line 1, column 1 is '1;2;3;4'": "1;2;3;4\n" + PLAIN,
    "line 1, column 5.*5 values": "k0,k1,k2,k3,k4\n" + PLAIN,
    "line 2, column 2.*0 values": NAMED.replace("1.5,-2.25,3,7", ",,,"),
    "line 5, column 1 is 'Mean'.*names=True": NAMED + "Mean,1,2,3,4\n",
    r"line 1, column 1 is '\(1.5\)'": "(1.5),2\n(2.5),3\n",
    "decimal point.*decimal comma": "1.5;2,5\n",
    "line 1: a quotation mark": '"a,1,2\nb",3,4\n',
    "line 1, column 3 is 'ok'": "1.5,2.5,ok\n" * 300,
    "no numbers": "",
    "workbook.*CSV": b"\xd0\xcf\x11\xe0" + bytes(50),
    "is a pickle": pickle.dumps(SNR_DB),
    "pickle is never opened": saved_by(np.save, SNR_DB.astype(object)),
    "too short for its shape": saved_by(np.save).replace(b"(3, 4), }     ", b"(3, 400000), }"),
    "file is damaged": b"\x93NUMPY\x01",
    "not text": b"\x89PNG\r\n" + bytes(range(256)),
    "over 5 MB": b"1.5," * 2_000_000,
    "at most 256 users": b"1.5,2.5\n" * 500_000,
    "at most 275 subchannels": b"1.5," * 1_000_000,
}


@pytest.mark.parametrize("message", REFUSALS)
def test_refusals_say_why(message):
    with pytest.raises(ValueError, match=message):
        read(REFUSALS[message])
