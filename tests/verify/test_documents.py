"""How `check` reads JSON: any encoding, as a stream, and within its memory."""

import json
import resource
import sys
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

from binequal import InputError, decide, equalize
from tests.support import COUNTEREXAMPLE, cli, examples, process, really_equalizes
from verify.reading import text as text_module
from verify.storage import documents


def test_a_file_past_the_limit_is_refused(tmp_path, monkeypatch):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(text_module.MAX_BYTES + 1)
    assert "limit of 256 MiB" in cli("check", tmp_path / "huge").stderr
    monkeypatch.setattr(text_module, "MAX_BYTES", 10)
    assert "larger than the limit" in cli("check", "-", stdin="[" + " " * 10).stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_certificates_saved_again_by_windows_tools(encoding):
    for answer in (decide(COUNTEREXAMPLE, "02"), decide(["♠♦é", "♠é♦"], "♠")):
        text = json.dumps(answer, indent=4, ensure_ascii=False).replace("\n", "\r\n") + "\r\n"
        assert cli("check", "-", stdin=text.encode(encoding)).exit_code == 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("[]", "no certificate"),
        ('{"format": "binequal/1", "lengths": []}', "no certificate"),
        ('{"format": \n}', "line 2, column 1"),
        ("[" * 100_000, "nested deeper"),
        ("1" * 5000, "too many digits"),
        ('{"verdict": "equalizable", "verdict": "unknown"}', "appears twice"),
        ('"text"', "expected an object"),
    ],
    ids=lambda value: value[:20],
)
def test_a_malformed_certificate_gets_one_line(text, cause):
    result = cli("check", "-", stdin=text)
    assert result.exit_code == 2 and cause in result.stderr and result.output.count("\n") == 1


def test_a_missing_file_does_not_hide_the_others(tmp_path):
    (tmp_path / "yes.json").write_text(json.dumps(equalize("01", "10")))
    result = cli("check", tmp_path / "missing.json", tmp_path / "yes.json")
    assert result.exit_code == 2 and "cannot read" in result.stderr and ": valid" in result.stdout


def test_check_reads_json_lines_and_one_wrong_line_fails():
    lines = cli("equalize", "--input", "-", stdin="0110 1010\n000111 101010\n01 10\n").stdout
    assert "3 of 3" in cli("check", "-", stdin=lines).stdout
    result = cli("check", "-", stdin=lines.replace('"length": 5', '"length": 6'))
    assert result.exit_code == 1 and "[0]: invalid" in result.stdout


KEYS = st.sampled_from(["lengths", "parts", "certificates", "counterexamples", "words", "verdict"])
DOCUMENTS = st.recursive(
    st.none() | st.integers() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner),
    max_leaves=8,
)


@examples(300)
@given(st.binary(max_size=30) | DOCUMENTS.map(json.dumps))
def test_what_is_no_certificate_is_never_valid(data):
    assert cli("check", "-", stdin=data).exit_code in (2, 3)


@examples(400)
@given(st.data())
def test_damaged_bytes_never_give_a_false_valid(data):
    text = bytearray(json.dumps(equalize("0110", "1010")).encode())
    at = data.draw(st.integers(0, len(text) - 1))
    text[at : at + data.draw(st.integers(0, 2))] = data.draw(
        st.binary(max_size=1) | st.sampled_from([b"0", b"1", b"-"])
    )
    status = cli("check", "-", stdin=bytes(text)).exit_code
    assert status in (1, 2) or (status == 0 and really_equalizes(json.loads(text.strip())))


TEXT = st.text('[]{}"\\,:\n é𝄞', max_size=6)
VALUES = st.recursive(
    st.integers() | TEXT,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(TEXT, inner, max_size=3),
    max_leaves=6,
)


@examples(200)
@given(
    values=st.lists(VALUES, min_size=1, max_size=4),
    block=st.integers(4, 12),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    ending=st.sampled_from(["\r\n", " ", "\n\ufeff", "\n" * 30]),
)
def test_blocks_can_end_anywhere(tmp_path, monkeypatch, values, block, encoding, ending):
    monkeypatch.setattr(text_module, "BLOCK", block)
    text = "".join(json.dumps(value, ensure_ascii=False) + ending for value in values)
    (tmp_path / "x").write_bytes(text.encode(encoding))
    expected = list(enumerate(values)) if values[1:] else [(None, values[0])]
    assert list(documents.stream_documents(tmp_path / "x")) == expected
    (tmp_path / "x").write_bytes(f"{text}[1, ?]".encode(encoding))
    lines = text.replace("\ufeff", "").split("\n")
    with pytest.raises(InputError, match=f"line {len(lines)}, column {len(lines[-1]) + 5}:"):
        documents.read_documents(tmp_path / "x")


def test_json_lines_are_not_held_together(tmp_path, monkeypatch):
    monkeypatch.setattr(text_module, "BLOCK", 1000)
    monkeypatch.setattr(documents, "MAX_MEMORY", 100_000)
    lines = [json.dumps(equalize("0110", "1010"))] * 300
    assert "300 of 300" in cli("check", "-", stdin="\n".join(lines)).stdout
    result = cli("check", "-", stdin=f"[{','.join(lines)}]")
    assert result.exit_code == 2 and "memory" in result.stderr
    for limit, status in (("10", 0), ("2G", 2)):
        monkeypatch.setenv("BINEQUAL_MEMORY", limit)
        assert cli("check", "-", stdin=f"[{','.join(lines)}]").exit_code == status


@pytest.mark.parametrize(
    "item",
    ["[]", "[0]", "{}", "-7", "1e1", "999", '"ab"', '"é€"', '{"a":"bc"}', '{"k#":0}', '[["0",1]]'],
)
def test_what_is_let_through_fits_in_the_limit(tmp_path, monkeypatch, item):
    entries = (item.replace("#", str(i)) for i in range(10_000))
    (tmp_path / "x").write_text(f"[{','.join(entries)}]", encoding="utf-8")
    monkeypatch.setattr(text_module, "BLOCK", 1000)
    tracemalloc.start()
    try:
        documents.read_json(tmp_path / "x")
        monkeypatch.setattr(documents, "MAX_MEMORY", tracemalloc.get_traced_memory()[1] * 9 // 10)
    finally:
        tracemalloc.stop()
    with pytest.raises(InputError, match="memory"):
        documents.read_json(tmp_path / "x")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_a_file_of_empty_lists_is_refused_under_a_cap():
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))

    result = process("check", "-", input=b"[" + b"[]," * 60_000_000 + b"[]]", preexec_fn=cap)
    assert result.returncode == 2 and b"limit of 1,536 MiB of memory" in result.stderr


def test_endless_nonsense_is_cut_short(monkeypatch):
    monkeypatch.setattr("verify.recheck.paths.MOST_MALFORMED", 5)
    errors = cli("check", "-", stdin="[]\n" * 1000).stderr.splitlines()
    assert len(errors) == 7 and "to read the rest" in errors[-1]
