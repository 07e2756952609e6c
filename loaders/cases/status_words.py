"""The words for being infected or not, in the languages that tables commonly come in."""
# ruff: noqa: RUF001

import re
from collections.abc import Sequence
from functools import lru_cache

from loaders.cases.evidence import State
from loaders.tables import (
    BLANKS,
    FILLERS,
    OWN_IDS,
    Role,
    Words,
    folded,
    is_column_name,
    parse_date,
    words_of,
)

_STATES = (
    (
        State.INFECTED,
        Words(
            "infected infectious infective infection positive pos detected reactive confirmed "
            "probable case cases sick ill diseased compromised infiziert infizierte erkrankt krank "
            "positiv bestatigt nachgewiesen wahrscheinlich fall infecte infectee infectes positif "
            "confirme malade cas infectado infectada infectados contagiado contagiada positivo "
            "positiva confirmado confirmada enfermo enferma doente provavel caso detectado infetto "
            "infetta infettato confermato malato besmet geinfecteerd positief bevestigd ziek "
            "smittad smittet zakażony zakażona dodatni pozytywny chory pozitif заражен заражена "
            "инфицирован болен положительный положительно 阳性 陽性 感染 已感染 确诊 確診 양성 "
            "확진 pozitiv* positiiv* pozytywn* seropositi* позитив* θετικ* إيجابي חיובי dươngtính "
            "detecte nachweisbar"
        ),
    ),
    (
        State.HEALTHY,
        Words(
            "healthy susceptible uninfected noninfected unaffected negative neg undetected noncase "
            "nonreactive clean control well discarded excluded ruledout gesund negativ sain saine "
            "negatif sano sana negativo negativa descartado descartada saudavel suscetivel gezond "
            "negatief frisk zdrowy zdrowa ujemny negatywny здоров здорова отрицательный "
            "отрицательно 阴性 陰性 健康 未感染 非感染 易感 음성 negativn* negatiiv* seronegati* "
            "негатив* αρνητικ* سلبي שלילי âmtính"
        ),
    ),
    (
        State.RECOVERED,
        Words(
            "recovered recover recovery removed cured resolved healed genesen geheilt gueri guerie "
            "retabli recuperado recuperada curado curada guarito guarita hersteld genezen "
            "ozdrowieniec выздоровел выздоровела 康复 治愈 回復 완치"
        ),
    ),
    (
        State.UNKNOWN,
        Words(
            "pending awaiting untested inconclusive indeterminate equivocal invalid void suspected "
            "suspect possible possibly unlikely maybe unconfirmed underinvestigation unclear "
            "undetermined tbd ausstehend "
            "offen verdacht verdachtsfall unklar enattente pendiente pendente sospechoso suspeito "
            "sospetto 疑似"
        ),
    ),
)
DEATHS = Words(
    "dead died death deceased fatal verstorben gestorben tot decede decedee deces fallecido "
    "fallecida muerto obito deceduto deceduta overleden умер 死亡 사망"
)
# How a case is doing: these say nothing of whether the row is one.
COURSES = Words(
    "alive survived active ongoing hospitalised hospitalized admitted isolated discharged released "
    "icu home stable mild moderate severe critical symptomatic asymptomatic"
)
LAB_MEASURES = Words("ct cq titre titer igg igm iga viral antigen antibod* serolog* elisa")
PATHOGENS = Words("covid* sars* cov corona* flu influenza")
# They say which cases a column marks, so its "no" is not "healthy".
KINDS_OF_CASE = Words("index primary secondary")
_YES = Words(
    "1 true t yes y x + +ve ✓ ✔ ja j wahr oui vrai si sim verdadero verdadeiro vero waar tak "
    "evet да истина 是 はい 예"
)
_NO = Words(
    "0 false f no n -ve nein falsch non faux nao falso nee onwaar nej nei nie hayır нет ложь 否 "
    "いいえ"
)
_NOT = Words("not no non none never without nicht kein keine pas nao niet geen nie не")
# What has not been so says nothing: "not tested", "no result".
_STEPS = Words(
    "tested done performed available result classified confirmed getestet bestatigt teste confirme "
    "confirmado"
)
# They turn a state into something else: "false positive", "contact of a case".
_TWISTS = Words("false falsch faux falso 0 contact* kontakt* contat* expos*")
_OCCASIONS = Words(
    "d v visit first second third st nd rd th initial repeat baseline follow followup up final pre "
    "post entry exit"
)
_GENERAL = Words("disease illness health current sir seir")
_PADDING = Words(
    "a an un is was has been ever lab laboratory test pcr result covid sars cov 19 2 flag ist "
    "rna weak weakly presumptive clinically index primary secondary tested"
)


def flag_of(value: str) -> bool | None:
    word = folded(value).removesuffix(".0")
    return True if word in _YES else False if word in _NO else None


def is_flag(value: str) -> bool:
    return flag_of(value) is not None


def is_blank(value: str) -> bool:
    return value.lower() in BLANKS


def state_said(text: str) -> State | None:
    """What a phrase such as "confirmed case" or "not detected" says, if it says it alone."""
    state, says_more = _read(text)
    return None if says_more else state


def state_in(text: str) -> State | None:
    """The state that the words of a status give, whatever else it says.

    >>> [state_in(text).name for text in ("NO_CASE_EXCLUDED", "Positive (Ct 21), no fever")]
    ['HEALTHY', 'INFECTED']
    """
    return _read(text)[0]


@lru_cache(4096)
def _read(text: str) -> tuple[State | None, bool]:
    """The state, and whether there are other words. A negation holds for the next state."""
    said: set[State] = set()
    implied, says_more = None, False  # by "case" or "confirmed", which yield to any other word
    text = re.sub(r"(?i)n['’]t\b", " not", text[:200].replace("?", " maybe"))
    for clause in re.split(r"[,;:()/]| - ", re.sub(r"(?<=[a-z]A)(?=[A-Z][a-z])", " ", text)):
        words, is_negated = list(words_of(clause)), False
        if words and words[-1] in _NOT:
            return None, True
        while words:
            word = words.pop(0)
            if words and word not in _NOT and _state_of_word(word + words[0]) is not None:
                word += words.pop(0) if _state_of_word(word) is None else ""  # "ruled out"
            state = State.UNKNOWN if is_negated and word in _STEPS else _state_of_word(word)
            is_node = is_column_name(word, OWN_IDS)
            if word in _NOT:
                is_negated = True
            elif word in _TWISTS or (is_negated and state and state is not State.INFECTED):
                return None, True
            elif state is None:
                says_more |= word not in _PADDING and not is_node
                is_negated &= not is_column_name(word, (Role.TRAIT,))  # "no symptoms, positive"
            elif is_negated or not (is_node or word in _STEPS or word == "infection"):
                said.add(State.HEALTHY if is_negated and state else state)
                is_negated = False
            else:
                implied = implied or word in _STEPS
    if not said:
        return State.INFECTED if implied or (
            implied is False and not says_more
        ) else None, says_more
    return max(said) if len(said) == 1 or min(said) >= State.INFECTED else None, says_more


def _state_of_word(word: str) -> State | None:
    if word in DEATHS:
        return State.DEAD
    return next((state for state, words in _STATES if word in words), None)


def without_occasion(words: Sequence[str]) -> tuple[str, ...]:
    """The words of a column's name but for those that say when: "pcr" of `pcr_day7`."""
    return tuple(
        word
        for word in words
        if not (word.isdigit() or word in _OCCASIONS or is_column_name(word, (Role.TIME,)))
        and not parse_date(f"1 {word} 2000", "dmy")
    )


def foreign_words(words: Sequence[str]) -> list[str]:
    """The words of a column's name that are not about a node, its status or a time."""
    roles = (*OWN_IDS, Role.STATUS, Role.TIME)
    return [
        word
        for word in words
        if not (word in _PADDING or word in FILLERS or word in PATHOGENS or word in _GENERAL)
        and not is_column_name(word, roles)
        and _state_of_word(word) is None
    ]


def names_pathogen(name: str) -> bool:
    """As "COVID-19" and "has_flu" do, and "covid_variant" does not."""
    words = words_of(name)
    return PATHOGENS.among(words) and all(w in PATHOGENS or w in _PADDING for w in words)


def state_named(name: str) -> State | None:
    """The state of those whom a column, sheet or key of this name lists or marks."""
    if name.strip().lower() == "unknown":
        return State.UNKNOWN
    if re.search(r"\d", re.sub(r"(?i)covid.?19|cov.?2", "", name)):
        return None
    words = [word for word in words_of(name) if word not in ("list", "of", "the", "observed")]
    if len(words) > 1 and words[0] in ("case", "cas", "caso", "fall"):
        return None  # case_id
    return state_said(" ".join(words))
