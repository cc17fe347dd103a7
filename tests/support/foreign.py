"""Small grammars in other people's formats, as mappings from file names to texts."""

from xml.sax.saxutils import escape, quoteattr


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder


def counts(grammar, *sentences):
    return [grammar.parse(sentence.split()).count for sentence in sentences]


# XMG. A value is an atom, "?x" for a variable, "a|b" for a set, a dict, or XML as it stands.


def value(given):
    if isinstance(given, dict):
        return fs(**given)
    if given.startswith("<"):
        return given
    if "|" in given:
        return f"<vAlt>{''.join(map(value, given.split('|')))}</vAlt>"
    if given.startswith("?"):
        return f'<sym varname="@{given[1:]}"/>'
    return f"<sym value={quoteattr(given)}/>"


def pairs(**features):
    return "".join(f"<f name={quoteattr(name)}>{value(v)}</f>" for name, v in features.items())


def fs(**features):
    return f"<fs>{pairs(**features)}</fs>"


def node(kind, cat, *children, name=None, **features):
    given = {"type": kind, "name": name}
    attributes = "".join(f" {key}={quoteattr(text)}" for key, text in given.items() if text)
    features = {"cat": cat, **features} if cat else features
    return f"\n<node{attributes}><narg>{fs(**features)}</narg>{''.join(children)}</node>"


def entry(family, root, extra="", name=None, **interface):
    return (
        f"<entry name={quoteattr(name or family + '_0')}><family>{escape(family)}</family>"
        f'<trace><class>c</class></trace><tree id="t">{root}</tree>'
        f"{extra}<interface>{fs(**interface)}</interface></entry>\n"
    )


def anchor(family, *parts):
    return f"<anchor tree_id={quoteattr(f'family[@name={family}]')}>{''.join(parts)}</anchor>"


def lemma(name, cat, *anchors):
    return f"<lemma name={quoteattr(name)} cat={quoteattr(cat)}>{''.join(anchors)}</lemma>\n"


def morph(form, name, cat, **features):
    reference = f"<lemmaref name={quoteattr(name)} cat={quoteattr(cat)}>{fs(**features)}</lemmaref>"
    return f"<morph lex={quoteattr(form)}>{reference}</morph>\n"


def word(form, cat, family, *parts, **features):
    """A lemma and its only form."""
    return lemma(form, cat, anchor(family, *parts)), morph(form, form, cat, **features)


def xmg(entries, *words):
    files = {"grammar.xml": f"<grammar>\n{''.join(entries)}</grammar>\n"}
    for kind, items in zip(("lemma", "morph"), zip(*words, strict=True), strict=False):
        files[f"{kind}.xml"] = f"<mcgrammar><{kind}s>\n{''.join(items)}</{kind}s></mcgrammar>\n"
    return files


XMG = xmg(
    [
        entry("noun", node("std", "np", node("anchor", "n", num="?n"), num="?n")),
        entry(
            "verb",
            node(
                "std", "s", node("subst", "np", name="S", num="?n"), node("anchor", "v", num="?n")
            ),
            tense="?t",
        ),
        entry("adverb", node("std", "v", node("anchor", "adv"), node("foot", "v"))),
    ],
    word("dogs", "n", "noun", num="pl"),
    word("Bär", "n", "noun", num="sg"),
    word("bark", "v", "verb", f"<filter>{fs(tense='pres')}</filter>", num="pl|du"),
    word("barks", "v", "verb", f'<equation node_id="S" type="top">{fs(num="sg")}</equation>'),
    word("often", "adv", "adverb"),
)

TULIPAC = {
    "grammar.tag": """\
// A comment.
word dogs: noun [num=pl]
word 'Bär': noun [num=sg]
tree noun: NP[][num=?n] { N+ [num=?n] }
tree clause: S @NA { NP![num=?n] V+[num=?n] }
/* Another
   one. */
tree adverb: V { Adv+ V* }
family verb: { clause }
lemma bark: <verb> {
  word bark: [num=pl]
  word "barks": [num=sg]
}
word often: adverb
"""
}

# XTAG. In these texts α, β and ε stand for the release's control characters.

SUBST, FOOT, HEAD, NA = ":substp T", ":footp T", ":headp T", ':constraints "NA"'


def lisp(name, *parts):
    label, _, subscript = name.partition("_")
    keys = " ".join(part for part in parts if part.startswith(":"))
    children = " ".join(part for part in parts if part.startswith("("))
    return f'(((("{label}" . "{subscript}")) {keys}) {children})'


def tree(name, body, *equations):
    lines = "\n\n".join(equations)
    comment = r'"A \"tree\" :-) with' + '\n(brackets"'
    return f'("{name}" :UNIFICATION-EQUATIONS "\n{lines}\n" :COMMENTS {comment} :X NIL)\n {body}\n'


def line(anchors, selects, features="", index=None):
    """A line of the lexicon, from anchors such as `bite/V off/PL`."""
    words = [item.split("/") for item in anchors.split()]
    entries = "".join(f"<<ENTRY>>{text}<<POS>>{pos}" for text, pos in words)
    field = "FAMILY" if selects.startswith("T") else "TREES"
    rest = f"<<FEATURES>>{features}" if features else ""
    return f"<<INDEX>>{index or words[0][0]}{entries}<<{field}>>{selects}{rest} \n"


def xtag(additions=None):
    """The base grammar, with more text at the end of some files."""
    files = {
        "english.gram": ';; A comment (\n#+DB\n(defgrammar english (:default-pathname (setf x "")\n'
        '  :start-feature "<mode> = ind/imp <wh> = <invlink>  <punct term> = per/qmark")\n'
        '  (:family-files "Tmissing"))\n',
        "syntax_morph.mapping": "N -> N PropN Pron\nV -> V\nAd -> Adv\nPL -> Part\nP -> Prep\n",
        "grammar/lex.trees": tree("αNXN", lisp("NP", lisp("N", HEAD)), "NP.b:<agr> = N.t:<agr>")
        + tree("βARBvx", lisp("VP_r", lisp("Ad", HEAD), lisp("VP", FOOT, NA))),
        "grammar/Tnx0V.trees": tree(
            "αnx0V",
            lisp("S_r", lisp("NP_0", SUBST), lisp("VP", lisp("V", HEAD))),
            "S_r.b:<mode> = V.t:<mode>",
            "NP_0:<agr>=V.t:<agr>",
        ),
        "syntax/syntax-coded.flat": line("bark/V", "Tnx0V") + line("often/Ad", "βARBvx", "#ADV"),
        "syntax/syndefaults.dat": line("%s/N", "αNXN"),
        "syntax/templates.lex": """\
; A comment!
@sg  <agr num> = sing!  ; and another
@pl  <agr num> = plur !
@1st <agr pers> = 1!
@3sg @sg, <agr pers> = 3!
@PRES <mode> = ind!
@PROG <mode> = ger!
@INF <mode> = ind/base!
@IND <mode> = ind,
     @pl!
@BASE <mode> = base!
@SBJNCT <mode> = sbjnct!
#ADV Ad.b:<wh> = -!
""",
        "morphology/trunc_morph.flat": """\
dog \t\tdog\tN 3sg
dogs \t\tdog\tN pl
Bär \t\tBär\tPropN 3sg
bark \t\tbark\tV INF#bark\tN 3sg
barks \t\tbark\tV 3sg PRES#bark\tN pl
barking \t\tbark\tV PROG
often \t\toften\tAdv
""",
    }
    for name, text in (additions or {}).items():
        files[name] = files.get(name, "") + text
    controls = str.maketrans("αβε", "\x02\x03\x06")
    return {name: text.translate(controls) for name, text in files.items()}


SAMPLES = {"xmg": XMG, "tulipac": TULIPAC, "xtag": xtag()}
SENTENCES = "dogs bark", "Bär often barks", "dogs barks", "Bär bark", "dogs often"
COUNTS = [1, 1, 0, 0, 0]
"""What each of the samples gives these sentences."""
