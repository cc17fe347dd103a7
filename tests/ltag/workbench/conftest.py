import pytest

from ltag.reloading import LiveGrammar
from ltag.workbench.app import create_app

GRAMMAR = r"""
tree noun { NP[?num](N<>[?num]) }
tree often { VP[?num](Ad<> VP*[?num]) }
tree of_verb { VP[?num](VP*[?num] PP(P<> NP!)) }
tree of_noun { NP[?num](NP*[?num] PP(P<> NP!)) }
tree markup { NP[num=pl]("<b>&\"") }

family transitive {
  "A verb agrees with its <i>subject</i>."
  S(NP_0![?num]:nsubj VP[?num](V<>[?num] NP_1!:obj))
  accept "dogs bite cats"
  accept "dogs bite birds"
  reject "dogs bites cats"
}

word dogs, cats, parks: noun [num=pl]
word bite: transitive [num=pl]
word bites: transitive [num=sg]
word often: often
word in: of_verb, of_noun
"""


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "pets.ltag"
    path.write_text(GRAMMAR, encoding="utf-8")
    return path


@pytest.fixture
def app(file):
    return create_app(LiveGrammar(str(file)), file.name)
