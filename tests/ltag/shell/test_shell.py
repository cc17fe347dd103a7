import pytest
from lxml import etree
from prompt_toolkit.application import create_app_session
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document
from prompt_toolkit.input import create_pipe_input
from prompt_toolkit.output import DummyOutput

from ltag.analysis import Analysis
from ltag.reloading import LiveGrammar
from ltag.shell import terminal
from ltag.shell.commands import COMMANDS
from ltag.shell.completion import ShellCompleter
from ltag.shell.interpreter import execute
from ltag.shell.session import Session

GRAMMAR = """
tree αnoun { NP[?num](N<>[?num]) }
family verbs { "Verbs."; S(NP_0![?num] VP(V<>[?num] NP_1!)) }
tree αabout { S(NP_0! VP(V<> P<> NP_1!)) }
tree βvp { VP(VP_f* PP(P<> NP!)) }
tree βnp { NP[?num](NP_f*[?num] PP(P<> NP_o!)) }
word dogs, cats, sheep: αnoun [num=pl]
word sheep: αnoun [num=sg] gloss "one"
word Rex: αnoun [num=sg]
word chase: verbs [num=pl]
word chases: verbs [num=sg]
word talk: αabout P="about"|"of" NP_1[num=pl]
word with: βvp, βnp
"""
AMBIGUOUS = "dogs chase cats with Rex"


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "grammar.ltag"
    path.write_text(GRAMMAR, encoding="utf-8")
    return path


@pytest.fixture
def session(file):
    return Session(LiveGrammar(file))


@pytest.fixture
def say(session, capsys):
    """Type some lines, and get what the last one prints."""

    def type_lines(*lines):
        for line in lines:
            capsys.readouterr()
            execute(session, line)
        return "".join(capsys.readouterr())

    return type_lines


def test_stepping_through_readings(say):
    first = say(AMBIGUOUS)
    assert first.startswith("2 parses") and "reading 1 of 2" in first
    second = say(":next")
    assert "reading 2 of 2" in second and ("βvp" in first) != ("βvp" in second)
    assert say(":n") == "there is no reading 3: the sentence has 2\n"
    assert say(":previous") == say(":reading 1") and first.endswith(say(":reading"))


def test_choices_narrow_the_readings(say):
    assert "(1 of 2)" in say(AMBIGUOUS, ":choices")
    kept = say(":yes 1")
    assert "reading 1 of 2" in say(":back")
    dropped = say(":no 1")
    assert "reading 1 of 1" in kept and ("βvp" in kept) != ("βvp" in dropped)


def test_explaining(say):
    assert say("dogs chases cats").startswith("no parse")
    explanation = say(":explain")
    assert "sg" in explanation and "pl" in explanation
    assert say(AMBIGUOUS, ":explain dogs chases cats") == explanation


def test_looking_up(say):
    assert say(":word talk").startswith("talk\n  talk: αabout P=about|of NP_1 ")
    assert "N◇" in say(":tree noun") and "num" not in say(":tree alphanoun").split("defined")[0]
    assert "num" in say(":features")
    assert say(":family") == "verbs (1 tree)  Verbs.\n"
    assert "NP_1↓" in say(":family verbs")


def test_deriving_by_hand(say):
    assert "open: NP_0 at 1 (substitution), NP_1 at 2.2" in say(":begin verbs chases")
    assert "sg does not unify with pl" in say(":substitute NP_0 noun dogs")
    assert "NP_1" in say(":substitute NP_0 noun sheep", ":finish")
    say(":substitute 2.2 noun cats", ":adjoin VP vp with", ":sub 2.2.2 noun Rex")
    assert say(":finish").endswith("a complete S: sheep chases cats with Rex\n")
    assert say(":undo", ":undo", ":undo", ":finish").endswith("S: sheep chases cats\n")
    assert "2.1" in say(":nodes")


def test_an_entry_brings_its_coanchors_and_equations(say, session):
    assert "pl does not unify with sg" in say(":begin about talk P=of", ":sub NP_1 noun Rex")
    assert session.steps[-1][0].words == ("talk", "of")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (":nxt", "did you mean 'next'"),
        (":", "unknown command"),
        (":next", "type a sentence first"),
        (":reading x", "expected a number"),
        (":word", "usage: :word WORD"),
        (":word zebra", "unknown word 'zebra'"),
        (":tree verb", "did you mean 'verbs'"),
        (":begin noun", "needs a word"),
        (":begin noun chase", "does not select"),
        (":begin about talk P=with", "does not select"),
        (":adjoin 0 vp with", "no derivation yet"),
        (":undo", "no step to undo"),
        (":back", "no choice"),
        (":save x.svg", "nothing to save"),
        (":start X", "no initial tree"),
    ],
)
def test_mistakes_get_a_message(say, session, line, message):
    assert message in say(line) and session.status == 2


def test_saving(say, tmp_path):
    say(AMBIGUOUS, f":save {tmp_path}/out/my parse", ":tree noun", f":save {tmp_path}/out/n.svg")
    files = sorted((tmp_path / "out").iterdir())
    assert [f.name for f in files] == ["my parse-derivation.svg", "my parse.svg", "n.svg"]
    assert all(etree.parse(f).getroot().tag.endswith("svg") for f in files)
    assert "cannot write" in say(f":save {tmp_path}/grammar.ltag/x.svg")


def test_reloading_keeps_the_last_good_grammar(say, file):
    assert "unknown word" in say("rats chase cats")
    file.write_text(GRAMMAR + "word rats: αnoun\n", encoding="utf-8")
    assert say(":reading").startswith("the grammar was reloaded\nrats chase cats\n1 parse")
    file.write_text(GRAMMAR + "word rats: αnoum ]\n", encoding="utf-8")
    said = say("rats chase dogs")
    assert "grammar.ltag:14" in said and "last good grammar" in said and "1 parse" in said
    for damage in (lambda: file.write_bytes(b"\xff"), file.unlink):
        damage()
        assert "last good grammar" in say("dogs chase rats")
        assert say("dogs chase rats").startswith("1 parse")


def test_an_interrupt_stops_only_the_parse(say, session, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    before = session.grammar
    with monkeypatch.context() as patch:
        patch.setattr(Analysis, "fill", interrupt)
        assert say(AMBIGUOUS).strip() == "interrupted"
    assert session.grammar is not before and say(AMBIGUOUS).startswith("2 parses")


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        (":fa", [":family"]),
        (":family ", ["verbs"]),
        (":tree no", ["αnoun"]),
        (":adjoin VP ", ["βvp", "βnp"]),
        (":sub ", ["NP_0", "NP_1"]),
        ("dogs cha", ["chase", "chases"]),
        (":features o", ["on", "off"]),
        (":zzz ", []),
    ],
)
def test_completion(say, session, typed, offered):
    say(":begin verbs chase")
    found = ShellCompleter(session).get_completions(Document(typed), CompleteEvent())
    assert [completion.text for completion in found] == offered


def test_help_and_the_manual_name_every_command(say, pytestconfig):
    manual = (pytestconfig.rootpath / "docs/shell.md").read_text(encoding="utf-8")
    assert [c.name for c in COMMANDS.values() if c.usage not in say(":help")] == []
    assert [name for name in COMMANDS if f"`:{name}" not in manual] == []


def test_piped_input(run, file):
    lines = "# a comment\n:start NP[num=pl]\ndogs\n\n:quit\nRex\n"
    result = run("shell", "-g", file, stdin=lines)
    assert (result.exit_code, result.stdout.count("1 parse")) == (0, 1)
    assert run("shell", "-g", file, stdin="dogs\n").exit_code == 1
    assert run("shell", "-g", file, stdin=":nonsense\ndogs chase cats\n").exit_code == 2


def test_the_prompt_keeps_history_and_reloads_while_it_waits(session, file, monkeypatch, capsys):
    monkeypatch.setattr(terminal, "user_state_path", lambda name: file.parent / "state")
    report = terminal.report_reload
    with create_pipe_input() as keys, create_app_session(keys, DummyOutput()):

        def report_and_go_on(session):
            report(session)
            keys.send_text("cats\r\x04")

        monkeypatch.setattr(terminal, "report_reload", report_and_go_on)
        file.write_text(GRAMMAR + "word rats: αnoun\n", encoding="utf-8")
        keys.send_text("dropped\x03rats chase ")
        terminal.converse(session)
    assert "the grammar was reloaded\n1 parse" in capsys.readouterr().out
    assert "+rats chase cats\n" in (file.parent / "state/history").read_text()
