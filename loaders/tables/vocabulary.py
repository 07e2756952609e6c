"""The words that head columns, in the languages that tables commonly come in."""
# ruff: noqa: RUF001

import re
import unicodedata
from collections.abc import Iterable


def folded(text: str) -> str:
    """Without letter case and accents."""
    if text.isascii():
        return text.lower()
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))
    return unicodedata.normalize("NFC", bare).replace("ł", "l").replace("ı", "i")


class Words:
    """A set of words. A star stands for any letters, at a word's start, its end or both."""

    def __init__(self, text: str) -> None:
        words = folded(text).split()
        self._whole = frozenset(words)
        self._starts = tuple(word[:-1] for word in words if word[0] != "*" == word[-1])
        self._ends = tuple(word[1:] for word in words if word[0] == "*" != word[-1])
        self._parts = [word[1:-1] for word in words if word[0] == "*" == word[-1]]

    def __contains__(self, word: str) -> bool:
        return (
            word in self._whole
            or word.startswith(self._starts)
            or word.endswith(self._ends)
            or any(part in word for part in self._parts)
        )

    def among(self, words: Iterable[str]) -> bool:
        return any(word in self for word in words)


# The two ends of an edge. The surest pairs come first: Gephi's `start` and `end` are times.
PAIRS = (
    (Words("source src sources"), Words("target tgt trg dst dest destination sink targets cible")),
    (Words("from"), Words("to")),
    (
        Words("origin sender infector ego parent citing caller follower bait regulator tf"),
        Words(
            "destination dest receiver recipient recipients infectee infected alter child children "
            "cited callee followee followed following prey target"
        ),
    ),
    (
        Words("quelle von origen origem origine fuente bron van źródło источник 源 起点 始点"),
        Words("ziel nach destino destinazione objetivo doel naar cel цель 目标 终点 終点"),
    ),
    (Words("donor exporter home row"), Words("recipient importer away col column")),
    (Words("start head"), Words("end tail")),
)
SUFFIXES = tuple((Words(a), Words(b)) for a, b in ("01", "12", "ab", "ij", "uv", "xy"))

# One end of an edge, in a row that is about the other.
INFECTORS = Words(
    "infector* infecteur infectador* infettore contaminateur transmitter spreader ancestor "
    "parent parents predecessor* recruiter referrer inviter *infektionsquelle ansteckungsquelle "
    "besmetter *感染源* *传染源* *传染者* *감염원*"
)
ORIGINS = Words("source sources src index primary quelle fuente fonte bron indexfall источник")
BY = Words("by from von durch par por da door av af przez")
PASSED_ON = Words(
    "infect* infett* infiz* expos* recruit* refer* invit* caused transmit* contracted acquired "
    "caught angesteckt contagi* contamin* besmet smitt* zaka*"
)
CONTACTS = Words(
    "contacts mentions friends neighbours neighbors followers targets children infectees links "
    "members attendees participants recipients references connections partners successors "
    "offspring kontakte contactos contatos contatti contacten freunde amigos amis *接触者*"
)
COUNTS = Words("n no nb num number total anzahl")
LINKS = Words(
    "to next from prev previous target other linked contact mention friend neighbour neighbor "
    "partner child successor manager boss supervisor kontakt contacto contato contatto"
)

# What a row is about.
NODES = Words("node nodes vertex vertices knoten nodo nœud узел 节点 ノード")
IDS = Words(
    "id ids uid uuid pid identifier identifiant identificador identificativo kennung case cases "
    "patient* user users person persons people individual member subject participant actor agent "
    "host account protein gene author character interactor infectee fall falle fallnummer fallnr "
    "fallid caso casos cas paciente paziente pacjent persona pessoa personne persoon usuario "
    "пациент ид *编号 *番号 病例 症例 患者 환자"
)
NAMES = Words(
    "name names label labels username hostname nom nombre nome naam navn namn имя 姓名 名前 氏名"
)
ROWS = Words("row rows index idx line unnamed no nr num number serial seq suid zeile lfd record")
GROUPS = Words(
    "country countries city town village region county district province zip postcode address "
    "place location site station stop airport farm hospital ward room school class grade group "
    "household family cluster team department dept community movie film item product paper hero "
    "comic club event company organization course board word topic page link employee student "
    "teacher disease drug symptom hashtag tag land pays pais paese stadt ville ciudad cidade "
    "ort klasse gruppe страна город 国家"
)

# What is said of it.
_WEEKS = "week epiweek isoweek wk kw woche kalenderwoche meldewoche semana semaine settimana"
WEEKS = Words(_WEEKS)
TIMES = Words(
    f"{_WEEKS} "
    "time times timestamp datetime date dates day month year hour t ts dt step tick when "
    "iteration round since onset dob *datum *zeit zeitpunkt *beginn fecha dia jour debut inicio "
    "giorno dato tijd tiempo temps дата время *日期* *时间* *日 *日時 *일"
)
WEIGHTS = Words(
    "weight weights value w strength score count duration rate distance length cost amount "
    "frequency freq probability gewicht peso poids вес 权重"
)
TRAITS = Words(
    "sex gender male female age ages aged born birth height bmi lat lon lng latitude "
    "longitude port type kind color colour note notes comment comments remark remarks "
    "description occupation job marital employment smok* vacc* pregnan* hospitali* admitted "
    "icu isolat* quarantin* travel* imported mask* fever cough symptoms symptomatic "
    "asymptomatic severity chills aches vomit* headache diarrh* fatigue nausea rash diabet* "
    "asthma obes* comorbid* hop hops depth wave order rank level layer generation degree "
    "days hcw worker insur* consent* geschlecht alter geimpft impf* sexe sexo sesso genero "
    "edad idade eta vacun* vacin* geslacht leeftijd płeć wiek kön ålder пол возраст *性别* "
    "*性別* *年龄* *年齢* 성별 나이"
)
STATUSES = Words(
    "*status state states *result results resultat resultado risultato uitslag esito wynik "
    "*ergebnis befund classif* clasif* klassif* *definition diagnos* outcome compartment test pcr "
    "condition statut etat estado estatus stato situacao zustand toestand stan durum sonuç tulos "
    "статус результат состояние *状态* *状態* *结果* *結果* *判定* *상태* *결과*"
)
TOTALS = Words(
    "total totals totale totali totaux totales totaal totalt subtotal sum sums summe summa somme "
    "suma soma somma all margin margins overall count gesamt* insgesamt razem ogółem celkem toplam "
    "yhteensä összesen итого всего сумма 合计 总计 合計 總計 総計 計 합계 총계"
)
TOTALS_PADDING = Words("grand general geral result number n of de rows edges links contacts cases")
FILLERS = Words(
    "of the s is was has at on in de del du des der di da do la edge list observed all first"
)
