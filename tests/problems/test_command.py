"""Programs as tests. They are small shell scripts, which start far sooner than Python does."""

import os
import shlex
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import pytest

import witenum
from witenum import problems

B_AND_D = 'case " $* " in *" b "*"d "*) {yes};; *) {no};; esac'


def script(text, *words):
    return ["sh", "-c", text, "sh", *(words or ["{}"])]


def clash(yes="exit 1", no="exit 0", before=":"):
    return script(f"{before}; " + B_AND_D.format(yes=yes, no=no))


def listed(argv, options=None, **keywords):
    problem = problems.command("abcd", argv, **keywords)
    return list(witenum.witnesses(problem, **(options or {})))


def eventually(condition):
    for _ in range(1000):
        if condition():
            return True
        time.sleep(0.01)
    return False


def is_gone(pid):
    """A killed orphan stays a zombie where nothing reaps it."""
    try:
        os.kill(pid, 0)
        return Path(f"/proc/{pid}/stat").read_text().split()[2] == "Z"
    except (ProcessLookupError, FileNotFoundError) as error:
        return isinstance(error, ProcessLookupError)


@pytest.fixture(autouse=True)
def _in_a_fresh_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("options", [{}, {"strategy": "brute"}, {"jobs": 3}])
@pytest.mark.parametrize("check_empty", [False, True])
@pytest.mark.parametrize("monotone", [False, True])
def test_every_call_is_a_run_and_the_empty_set_only_on_request(options, check_empty, monotone):
    argv = clash(before='echo "$*" >> log')
    problem = problems.command("abcd", argv, check_empty=check_empty, monotone=monotone)
    run = witenum.witnesses(problem, **options)
    assert (list(run), run.complete) == ([("b", "d")], True)
    runs = Path("log").read_text().splitlines()
    assert (len(runs), "" in runs) == (run.oracle_calls, check_empty)


@pytest.mark.parametrize("word", ["{}", "{file}", "--list={file}"])
def test_elements_reach_the_program_as_they_are(word):
    elements = ["$(touch x)", "two words", "-n", "*", "{}", "{file}", "é", "a;b", "'", "\\n"]
    show = 'printf "%s\\n" "$@"' if word == "{}" else 'echo "$1" > name; cat "${1#--list=}"'
    oracle = problems.command(elements, script(f"{show} > seen", word)).oracle()
    assert not oracle.contains(elements[::-1])
    assert Path("seen").read_text(encoding="utf-8").splitlines() == elements
    assert not Path("x").exists()
    if word == "{file}":
        assert not Path(Path("name").read_text().strip()).parent.exists()


@pytest.mark.parametrize(
    ("argv", "keywords"),
    [
        (clash("exit 0", "exit 1"), {"yes": 0, "no": 1}),
        (clash("kill -TERM $$"), {"yes": "1, SIGTERM"}),
        (clash("kill -TERM $$"), {"yes": [signal.SIGTERM]}),
        (clash("sleep 60"), {"yes": "timeout", "call_timeout": 0.5, "up_to": 2, "max_question": 2}),
        (clash("echo a; echo boom >&2; exit 1", "exit 1"), {"yes_output": "^bo+m$"}),
        (clash("printf '\\377boom'"), {"yes": 0, "yes_output": "boom"}),
        (clash(before="[ $# -lt 3 ] || exit 125"), {"unknown": 125, "up_to": 2}),
        (clash(before="[ $# -lt 3 ] || exit 125"), {"on_error": "unknown", "up_to": 2}),
        (clash(before="head -c 300000 /dev/zero; cat"), {}),
        (clash(before="exec >&- 2>&-"), {}),
        (clash(before="(sleep 600 &)"), {}),
    ],
)
def test_endings(argv, keywords):
    assert listed(argv, **keywords) == [("b", "d")]


def test_verify_may_be_a_program():
    argv = script('[ "$*" = b ] || [ "$*" = c ] && exit 1; exit 0')
    assert listed(argv, monotone=False, verify=script('[ "$1" != c ]')) == [("c",)]


@pytest.mark.parametrize(
    ("argv", "keywords", "message"),
    [
        (script("echo oops; exit 2"), {}, r"(?s)status 2.*--unknown.*oops"),
        (script("echo oops; kill $$"), {}, r"(?s)SIGTERM.*oops"),
        (script("echo oops; sleep 60"), {"call_timeout": 0.3}, r"(?s)timeout of 0\.3 s.*oops"),
        (["./missing", "{}"], {"on_error": "unknown"}, "missing can't be run"),
        (script("echo '{oops}'; exit 1"), {}, r"(?s)never no.*--check-empty.*\{oops\}"),
        (script("echo oops; exit 1"), {"monotone": False}, r"(?s)never no.*oops"),
        (script("echo oops; exit 1"), {"containing": ["a"]}, r"(?s)never no.*oops"),
        (script("echo oops; exit 1"), {"check_empty": True}, r"(?s)even to the empty set.*oops"),
    ],
)
@pytest.mark.parametrize("jobs", [1, 3])
def test_a_broken_program_lists_nothing(argv, keywords, message, jobs):
    run = witenum.witnesses(problems.command("abcd", argv, **keywords), jobs=jobs)
    with pytest.raises(witenum.OracleError, match=message):
        next(run)


def test_on_a_pool_of_processes():
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert listed(clash(), {"jobs": 2, "executor": pool}) == [("b", "d")]
        with pytest.raises(witenum.OracleError, match=r"(?s)never no.*oops"):
            listed(script("echo oops; exit 1"), {"jobs": 2, "executor": pool})


def test_check_empty_shows_that_every_element_is_a_witness():
    assert len(listed(script("[ $# = 0 ]"), check_empty=True)) == 4


def test_too_many_arguments_point_to_a_file():
    elements = [f"{number:0100000}" for number in range(100)]
    with pytest.raises(witenum.OracleError, match=r"too long.*\{file\}"):
        witenum.find(problems.command(elements, ["true", "{}"]))
    assert witenum.find(problems.command(elements, ["true", "{file}"], 1, audit=0)) is None


HANGS = script("sleep 600 & echo $! >> pids; wait")


def children_are_gone():
    pids = list(map(int, Path("pids").read_text().split()))
    return pids and eventually(lambda: all(map(is_gone, pids)))


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_timeout_ends_the_whole_process_group(jobs):
    assert listed(HANGS, {"timeout": 0.5, "jobs": jobs}) == []
    assert children_are_gone()


def test_a_call_timeout_ends_the_whole_process_group():
    run = witenum.witnesses(problems.command("a", HANGS, call_timeout=0.5, unknown="timeout"))
    assert (list(run), run.undecided) == ([], [("a",)])
    assert children_are_gone()


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_ends_the_whole_process_group(write, jobs):
    words = ["list", "command", write("a\nb\n"), "--run", shlex.join(HANGS), "--jobs", jobs]
    with subprocess.Popen([sys.executable, "-m", "witenum", *words, "--quiet"]) as process:
        started = eventually(lambda: Path("pids").exists() and Path("pids").read_text())
        process.send_signal(signal.SIGINT)
    assert (started, process.returncode) == (True, 130)
    assert children_are_gone()


def test_a_journal_knows_the_program():
    assert listed(clash(), {"journal": "j"}) == [("b", "d")]
    assert listed(clash(), {"journal": "j"}, unknown=125) == [("b", "d")]
    for argv, keywords in [(clash("exit 01"), {}), (clash(), {"yes": [1, 2]})]:
        with pytest.raises(witenum.InputError, match="problem"):
            listed(argv, {"journal": "j"}, **keywords)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"argv": "make {}"}, "list of strings"),
        ({"argv": []}, "must name a program"),
        ({"argv": ["{}"]}, "must name a program"),
        ({"argv": ["make", "--with={}"]}, "word by itself"),
        ({"universe": [1, "1"]}, "2 elements would reach"),
        ({"universe": ["a\0"]}, "NUL"),
        ({"universe": ["a\nb"], "argv": ["cat", "{file}"]}, "line break"),
        ({"yes": "SIGNOPE"}, "SIGNOPE"),
        ({"yes": 256}, "0 to 255"),
        ({"yes": True}, "0 to 255"),
        ({"yes": "2,3", "unknown": 3}, "3 can't mean both"),
        ({"yes": 0}, "left to mean no"),
        ({"no": [0, 1]}, "left to mean yes"),
        ({"unknown": "timeout"}, "give call_timeout"),
        ({"yes_output": "("}, "regular expression"),
        ({"yes_output": b"a"}, "regular expression"),
    ],
)
def test_bad_input(keywords, message):
    with pytest.raises(witenum.InputError, match=message):
        problems.command(**{"universe": "ab", "argv": ["true", "{}"], **keywords})


def test_command_line(cli, write):
    start = ["list", "command", write("a\nb\nc\nd\n"), "--run"]
    status, out, err = cli(*start, shlex.join(clash()), "--up-to", 2)
    assert (status, out) == (0, "b\td\n")
    assert "complete if the test is monotone" in err
    flags = "--yes 3,SIGSEGV --no 0 --unknown 125 --yes-output boom --check-empty --not-monotone "
    flags += "--call-timeout 30 --on-error unknown --max-question 2 --audit 5 --up-to 2 "
    flags += "--false-negative 0.001 --false-positive 0.001"
    run = shlex.join(clash("echo boom; exit 3"))
    assert cli(*start, run, "--verify", run, *flags.split())[:2] == (0, "b\td\n")
    status, out, err = cli(*start, shlex.join(script("echo oops; exit 1")))
    assert (status, out, "oops" in err) == (4, "", True)
    assert cli(*start, "echo '{}").status == 2


@pytest.mark.parametrize(
    ("text", "mode", "word", "message"),
    [
        ("exit 0", 0o755, "./test.sh", "no first line like #!/bin/sh"),
        ("#!/bin/sh\n", 0o644, "./test.sh", r"chmod \+x"),
        ("#!/bin/sh\n", 0o755, "test.sh", r"write \./test.sh"),
        ("#!/bin/sh\r\n", 0o755, "./test.sh", "interpreter on its #! line"),
    ],
)
def test_a_script_that_cannot_be_run_says_why(write, text, mode, word, message):
    write(text, "test.sh").chmod(mode)
    with pytest.raises(witenum.OracleError, match=message):
        listed([word, "{}"])


@pytest.mark.parametrize("verb", [witenum.find, witenum.count])
@pytest.mark.parametrize("script", ["echo boom; exit 1", "echo boom; exit $(($# > 1))"])
def test_a_pattern_that_never_matches_is_a_warning(verb, script):
    problem = problems.command("abc", ["sh", "-c", script, "sh", "{}"], yes_output="bom")
    with pytest.warns(UserWarning, match=r"(?s)never said yes.*'bom'.*boom") as caught:
        verb(problem)
    assert len(caught) == 1


def test_so_is_one_that_the_verifying_program_never_matches():
    loud = ["sh", "-c", 'case "$*" in *b*) echo boom; exit 1;; esac', "sh", "{}"]
    problem = problems.command("abc", loud, 1, yes_output="boom", verify=["false", "{}"])
    with pytest.warns(UserWarning, match="verify never said yes"):
        assert witenum.find(problem) is None


def test_a_pattern_that_matches_somewhere_is_no_warning():
    script = 'case "$*" in *a*b*) echo boom;; esac; exit 1'
    problem = problems.command("abc", ["sh", "-c", script, "sh", "{}"], 1, yes_output="boom")
    assert witenum.find(problem) is None


def test_the_warning_survives_quiet(cli, write):
    flags = "--run", "false {}", "--yes-output", "typo", "--quiet"
    status, out, err = cli("list", "command", write("a\nb\n"), *flags)
    assert (status, out) == (0, "")
    assert err.startswith("warning: the oracle never said yes")
    assert "--yes-output" in err
