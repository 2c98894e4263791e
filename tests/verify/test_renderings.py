"""However words are written, the answer is about those that were meant, or they are refused."""

import json
import shlex

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from tests.support import cli, examples, permuted
from tests.verify.asking import ask, named

LATEX = dict(zip("♣♥♠♦", [r"\clubsuit", r"\heartsuit", r"\spadesuit", r"\diamondsuit"]))
FORMS = {ord("♠"): "♤", ord("♥"): "♡"} | {code: code + 0xFEE0 for code in range(48, 58)}


def sage(word):
    return ("," if max(map(len, word)) > 1 else "").join(word)


NOTATIONS = [
    sage,
    ",".join,
    ", ".join,
    " ".join,
    str,
    json.dumps,
    lambda word: sage(word).translate(FORMS),
    lambda word: f"word: {sage(word)}",
    lambda word: f"Perm(({', '.join(word)}))",
    lambda word: f"[{' '.join(word)}]",
    lambda word: f"({','.join(word)})",
    lambda word: "".join(f"({letter})" for letter in word),
    lambda word: "$" + r"\,".join(LATEX.get(letter, letter) for letter in word) + "$",
]
TABLES = [
    ("", "{} {}"),
    ("", "{},{}"),
    ("", "{}, {}"),
    ("", "[{}, {}]"),
    ("", "u={} v={}"),
    ("", '{n},"{}","{}"'),
    ("# pairs\n", "{};{} # a note"),
    ("Pairs\nfirst\tsecond\n", "{}\t{}"),
    (",u,v\n", '{n},"{}","{}"'),
    (",u,v\n", "{n},{},{}"),
    ("   u   v\n", "{n}  {}  {}"),
    ("id;left;right;Remarks\n", "P{n};{};{};seen, twice"),
    ("first,second,expected\n", '"{}","{}",True'),
    ("| first | second |\n|---|---|\n", "| {} | {} |"),
    ("", r"{} & {} \\"),
]
ALPHABETS = ["01", "012", "♣♥", "♣♥♠", "abc", ["1", "2", "10", "12"], ["A♠", "10♥", "K♦"]]


@st.composite
def pairs(draw, letters):
    u = draw(st.lists(st.sampled_from(letters), min_size=2, max_size=6))
    other = st.lists(st.sampled_from(letters), min_size=len(u), max_size=len(u))
    pair = [u, draw(st.permutations(u) | other)]
    if max(map(len, letters)) > 1:  # 10,10,10,10 is four words, whatever was meant by it
        assume(all(len(set(word)) > 1 and max(map(len, word)) > 1 for word in pair))
    return pair


def as_stored(pair):
    bits = {"♣": "0", "♥": "1"} if {*pair[0], *pair[1]} <= set("♣♥") else {}
    return [[bits.get(letter, letter) for letter in word] for word in pair]


def read(answer):
    return [named(answer, word) for word in answer["words"]]


def assert_only_what_was_meant(command, top, lines, meant):
    """Each line is answered for the words that were meant, or is reported. None means a slip."""
    status, answers, _ = ask(command, top + "\n".join(lines))
    wanted = dict(enumerate(meant, top.count("\n") + 1))
    for answer in (x for x in answers if x["verdict"] != "bad-input"):
        assert wanted.get(answer["line"]) and read(answer) == as_stored(wanted[answer["line"]])
    if status != 2:
        assert [answer["line"] for answer in answers] == list(wanted)


@examples(400)
@given(
    st.sampled_from(ALPHABETS).flatmap(lambda x: st.lists(pairs(x), min_size=1, max_size=3)),
    st.sampled_from(NOTATIONS),
    st.sampled_from(TABLES),
    st.sampled_from(["equalize", "decide --insert ''"]),
)
def test_any_rendering_gives_the_words_that_were_meant_or_status_2(rows, write, table, command):
    lines = [table[1].format(*map(write, row), n=n) for n, row in enumerate(rows)]
    assert_only_what_was_meant(command, table[0], lines, rows)


SLIPS = [
    lambda word: word[1:],
    lambda word: word + word[0],
    lambda word: "#" + word[1:],
    lambda word: "?" * len(word),
    lambda _: "#N/A",
    lambda _: "NaN",
]


@examples(150)
@given(
    st.sampled_from(["01", "012", "♣♥", "abc"]).flatmap(
        lambda letters: st.lists(permuted(letters, 6, count=3), min_size=1, max_size=3)
    ),
    st.sampled_from(["", "w1,w2,w3\n", "first,second,other\n", "Rows\n"]),
    st.sampled_from(SLIPS),
    st.lists(st.booleans(), min_size=3, max_size=3),
    st.integers(0, 2),
)
def test_a_damaged_word_is_never_left_out_of_its_row(rows, top, slip, damaged, column):
    assume(all(len(row[0]) > 3 and len(set(row[0])) > 1 for row in rows))
    lines = [
        ",".join(slip(word) if bad and i == column else word for i, word in enumerate(row))
        for row, bad in zip(rows, damaged)
    ]
    meant = [None if bad else row for row, bad in zip(rows, damaged)]
    assert_only_what_was_meant("decide --insert ''", top, lines, meant)


@settings(max_examples=100)
@given(st.sampled_from(ALPHABETS).flatmap(pairs), st.sampled_from(NOTATIONS))
def test_any_notation_in_a_file_of_words_gives_the_words_or_status_2(pair, write):
    text = "\n".join(map(write, [*pair, pair[0]]))
    result = cli("decide", "--words", "-", "--insert", "", "--json", stdin=text)
    assert result.exit_code == 2 or read(json.loads(result.stdout)) == as_stored([*pair, pair[0]])


@settings(max_examples=100)
@given(st.sampled_from(ALPHABETS).flatmap(pairs), st.sampled_from(NOTATIONS))
def test_any_notation_in_arguments_gives_the_clean_answer_or_status_2(pair, write):
    status, answers, _ = ask(shlex.join(["decide", *map(write, pair), "--insert", ""]))
    assert list(map(read, answers)) == ([] if status == 2 else [as_stored(pair)])
