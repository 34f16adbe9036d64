import gzip
import json
import os
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dary_fp as dp
from dary_fp.formats import history_file
from tests.helpers import FIXTURES, refused

V1 = FIXTURES / "1.0.0" / "history.jsonl"
TEXT = V1.read_text()
HEADER, *STEPS = TEXT.splitlines(keepends=True)


@pytest.fixture
def load(tmp_path):
    def from_content(content):
        (tmp_path / "h").write_bytes(content.encode() if isinstance(content, str) else content)
        return dp.load(tmp_path / "h")

    return from_content


def test_a_version_1_file_opens_whole():
    h = dp.load(V1)
    assert (h, h.seed) == (dp.grow(3, 12, seed=7), 7)


@pytest.mark.parametrize("name", ["h.jsonl", "h.jsonl.gz"])
@pytest.mark.parametrize(
    ("d", "n", "rule"),
    [(1, 50, "marckert"), (2, 0, "remy"), (2, 900, "third"), (3, 30_000, "marckert")],
)
def test_a_saved_history_is_json_lines_and_loads(d, n, rule, name, tmp_path):
    h = dp.grow(d, n, seed=2**100, rule=rule)
    dp.save(h, tmp_path / name)
    data = (tmp_path / name).read_bytes()
    _, *steps = (gzip.decompress(data) if name.endswith(".gz") else data).splitlines()
    assert h.steps == [dp.Step(**json.loads(step)) for step in steps]
    loaded = dp.load(str(tmp_path / name))
    assert (loaded, loaded.seed) == (h, h.seed)


def test_a_file_typed_by_hand_needs_little(load):
    text = """{"format": "dary-fp history", "version": 1, "d": 2}
    {"buds": [0], "letter": 0}
    {"letter": 1, "positions": [2]}"""
    assert load(text).tree.code == "10100"


def reordered(line):
    fields = {k: v[::-1] if isinstance(v, list) else v for k, v in json.loads(line).items()}
    return json.dumps(dict(reversed(fields.items()))) + "\n"


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-be"),
        TEXT.replace("\n", "\r\n"),
        "\n" + TEXT.replace("\n", " \n\n"),
        TEXT.rstrip(),
        "".join(map(reordered, TEXT.splitlines())),
        gzip.compress(TEXT.encode()),
    ],
    ids=range(8),
)
def test_how_the_file_was_saved_changes_nothing(load, content):
    assert load(content) == dp.load(V1)


@pytest.mark.parametrize("rule", ["shuffled", "nested", "haas-stephenson"])
@pytest.mark.parametrize("version", [1, 2])
def test_a_header_that_lacks_legs_is_refused_with_what_to_add(load, tmp_path, rule, version):
    growth = dp.grow(3, 5, seed=1, rule=rule).extend(4, seed=2)
    dp.save(growth, tmp_path / "saved")
    first, legs = (tmp_path / "saved").read_text().split("\n", 1)
    header = json.loads(first) | {"version": version}
    del header["legs"]
    with pytest.raises(dp.DaryError, match=r'line 1: .* add "legs": 2') as caught:
        load(f"{json.dumps(header)}\n{legs}")
    assert ('set "version" to 2' in str(caught.value)) == (version == 1)
    assert load(f"{json.dumps(header | {'legs': 2, 'version': 2})}\n{legs}") == growth


def with_last(line):
    return HEADER + "".join(STEPS[:-1]) + line + "\n"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "line 1: the file is empty"),
        ("1000\n", "line 1: not a history file"),
        *(
            (json.dumps(list(map(json.loads, TEXT.splitlines())), indent=indent), "JSON Lines")
            for indent in (None, 2)
        ),
        (HEADER + "".join(STEPS[:5]), "line 6: truncated: the file ends after 5 of 12"),
        (TEXT[:-9], "line 13: damaged or truncated JSON"),
        (gzip.compress(TEXT.encode())[:-12], "gzip data is truncated"),
        (TEXT + STEPS[-1], "line 14: the header says n=12"),
        (TEXT.replace('"version": 1', '"version": 3, "new": 0'), "version 3 is newer"),
        (TEXT.replace('"digest"', '"digets"'), "line 1: unknown key 'digets'"),
        (TEXT.replace('"d": 3, ', ""), "'d' is missing"),
        (TEXT.replace('"n": 12', '"n": 1000000000000'), "2,000,000,000"),
        (TEXT.replace("marckert", "remy"), "line 1: the rules 'remy' and 'third' need d=2"),
        (TEXT.replace("sha256:", "sha256:0"), "line 1: wrong digest"),
        (with_last('{"positions":[1,2],"buds":[],"letter":0}'), "wrong digest"),
        (with_last('{"positions":[1,34],"buds":[],"letter":0}'), "line 13: edge position 34"),
        (with_last('{"positions":[1,2.0],"letter":0}'), "line 13: position must be an integer"),
        (with_last('{"positions":[1,2],"letter":0,"letter":1}'), "'letter' is given twice"),
        (with_last("[" * 100_000), "line 13: expected a JSON object"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_a_bad_file_is_refused_with_the_line_and_the_cause(load, content, cause):
    with refused(cause):
        load(content)


@pytest.mark.parametrize(
    ("positions", "letter", "cause"),
    [
        ("1,27001", 0, "position 27001"),
        ("1,4294967298", 0, "position 4294967298"),
        ("5,5", 0, "marked twice"),
        ("0,1", 0, "position 0"),
        ("1,2", 3, "letter 3"),
    ],
)
def test_an_impossible_step_is_found_deep_in_a_file(load, tmp_path, positions, letter, cause):
    dp.save(dp.grow(3, 10_000, seed=1), tmp_path / "long")
    lines = (tmp_path / "long").read_text().splitlines()
    lines[9001] = f'{{"positions":[{positions}],"buds":[],"letter":{letter}}}'
    with refused("line 9002", cause):
        load("\n".join(lines) + "\n")


@settings(max_examples=300)
@given(st.integers(0, len(TEXT)), st.integers(0, 3), st.text('{}[]",:-.019e\n', max_size=2))
def test_a_damaged_file_is_refused_or_gives_the_saved_tree(start, length, noise):
    text = TEXT[:start] + noise + TEXT[start + length :]
    with suppress(dp.DaryError):
        assert history_file.read(iter(text.splitlines(True))).tree == dp.load(V1).tree


@pytest.mark.parametrize("failure", [KeyboardInterrupt, OSError])
@pytest.mark.parametrize("name", ["h.jsonl", "h.gz"])
def test_a_failed_save_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch, failure, name):
    def fail(*arguments):
        raise failure

    (tmp_path / name).write_text("precious")
    monkeypatch.setattr(history_file, "report", fail)
    with pytest.raises(failure):
        dp.save(dp.grow(3, 12, seed=7), tmp_path / name)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "precious")]


@pytest.mark.skipif(os.name != "posix", reason="links and modes as on Unix")
def test_saving_keeps_a_link_and_the_mode_of_its_file(tmp_path):
    (tmp_path / "file").touch(0o600)
    (tmp_path / "link").symlink_to("file")
    dp.save(dp.load(V1), tmp_path / "link")
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "file").read_text() == TEXT
    assert (tmp_path / "file").stat().st_mode & 0o777 == 0o600


def test_a_file_that_may_not_be_written_is_not_replaced(tmp_path, monkeypatch):
    (tmp_path / "run").write_text("precious")
    monkeypatch.setattr("os.access", lambda *_: False)  # a mode would not stop the superuser
    with pytest.raises(PermissionError, match="run"):
        dp.save(dp.grow(2, 1, seed=1), tmp_path / "run")
    assert (tmp_path / "run").read_text() == "precious"


@pytest.mark.skipif(os.name != "posix", reason="a link needs a privilege on Windows")
def test_a_link_to_itself_is_an_os_error(tmp_path):
    (tmp_path / "loop").symlink_to("loop")
    with pytest.raises(OSError, match="loop"):
        dp.save(dp.grow(2, 1, seed=1), tmp_path / "loop")


def test_a_missing_folder_is_reported_by_the_name_given(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"h\.jsonl"):
        dp.save(dp.load(V1), tmp_path / "absent" / "h.jsonl")


@pytest.mark.skipif(os.name != "posix" or os.geteuid(), reason="only root may give a file away")
def test_saving_keeps_the_owner_and_the_group(tmp_path):
    (tmp_path / "run").touch()
    os.chown(tmp_path / "run", 1234, 5678)
    dp.save(dp.load(V1), tmp_path / "run")
    assert ((tmp_path / "run").stat().st_uid, (tmp_path / "run").stat().st_gid) == (1234, 5678)


@pytest.mark.parametrize("ending", ['{"lett', '{"let\tter": 1}'])
def test_a_damaged_key_is_placed_in_plain_words(ending, tmp_path):
    (tmp_path / "run").write_text(TEXT.splitlines()[0] + "\n" + ending)
    with pytest.raises(dp.DaryError, match=r"line 2: .* (starting|character) at column \d+$"):
        dp.load(tmp_path / "run")
