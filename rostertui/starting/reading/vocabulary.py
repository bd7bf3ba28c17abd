"""The words that rosters use, and how much a text looks like a name.

The lists are evidence only: a sheet in another language is read by its shape.
"""

import re
from functools import lru_cache
from string import digits

from rostertui.model.names import fold
from rostertui.starting.reading.days import is_date
from rostertui.starting.reading.times import without_times


def _set(words: str) -> frozenset[str]:
    return frozenset(map(fold, words.split()))


EARLY = _set(
    "early earlies am morning manha manana matin matutino mattina mattino früh frühdienst"
    " frühschicht rano ochtend vroeg pagi sabah 早 早番 早班 上午"
)
LATE = _set(
    "late lates pm evening afternoon twilight tarde vespertino soir pomeriggio spät spätdienst"
    " spätschicht popołudnie avond laat siang sore akşam вечер"
    " 遅 遅番 中班 晚 晚班 晚上 下午 小夜 準夜"
)
DAY = _set(
    "day days dia diurno diurna jour giorno tag tagdienst tagschicht dzień dag gündüz"
    " 日 日勤 日直 白 白班 주간 일직"
)
NIGHT = _set(
    "night nights noite noturno noturna noche nocturno nuit notte nacht nachtdienst nachtschicht"
    " noc natt malam gece ночь 夜 夜勤 夜班 深夜 宿直 야간 숙직"
)
CALL = _set(
    "call oncall standby plantao sobreaviso guardia guardias garde astreinte reperibilita"
    " bereitschaft rufdienst dyżur nöbet 当直 值班 당직"
)
FROM_HOME = _set(
    "sobreaviso astreinte reperibile reperibilita rufdienst rufbereitschaft localizada icap"
    " hintergrund hintergrunddienst achterwacht bakjour"
)
OFF = _set(
    "off rest free zero rdo wo weekoff folga descanso libre saliente repos riposo smonto frei wolne"
    " unavailable indisponivel indisponible abwesend ausente ausentes absents assenti nieobecni"
    " ledig ρεπό resigned away absent abs vrij libur выходной 休 公 公休 明 休息 휴 휴무 주휴 오프"
)
LEAVE = _set(
    "leave annual holiday holidays vacation vac sick study maternity sabbatical al sl pto lsl"
    " ferias licenca atestado vacaciones baja conge conges ferie malattia urlaub krank urlop uw l4"
    " verlof ziek cuti izin propios formation fortbildung schule semester permiso maladie rtt"
    " άδεια άδειες отпуск больничный 研修 有 假 假期 有給 年休 年假 연차 휴가 병가 특휴 생휴"
)
SICK = _set("sick sickness ill atestado malattia krank ziek maladie enfermo больничный 병가")
SHIFT = _set(
    "shift shifts duty turno turnos schicht dienst zmiana смена vardiya poste code type 班次 勤務"
    " 班別 班别 シフト"
)
TEMPLATE = _set(
    "template templates pattern modelo modello modele plantilla vorlage muster шаблон 雛形 模板"
)
EXAMPLE = _set(
    "example sample exemplo ejemplo exemple esempio beispiel пример サンプル 記入例 示例 예시"
    " eg vzor przykład örnek voorbeeld"
)
KIND = _set("type kind tipo typ art 구분")
DETAIL = _set(
    "status state specialty speciality service reason diary event events meeting meetings agenda"
    " estado especialidad especialidade statut stato abteilung termine"
)
TASK = _set("post position assignment activity task posto puesto funcao tätigkeit")
YES_OR_NO = _set("yes no true false sim nao si oui non ja nein tak nie")
NEGATION = _set("no not cannot non pas nicht kein niet geen nao nie")
PLACE = _set(
    "area ward unit site bay location department dept room setor local unidade servicio reparto"
    " station oddział"
)
POST = _set(
    "sho spr reg registrar consultant senior junior intern resident attending fellow charge lead"
    " first second third 1st 2nd 3rd backup primary secondary cover on long short weekend clinic"
    " theatre icu itu er ed ot opd ambulatorio uti visita urgencias team research elective admin"
    " nurses assistants doctors consultants registrars midwives students hcas carers"
)
NEED = _set("need needs needed required requirement demand demanda min minimum bedarf soll")
COUNT = NEED | _set(
    "total totals totais totale totaal toplam jumlah итого всего sum soma summe gesamt suma razem"
    " count headcount cover coverage max ist hours horas stunden ore workers staffing"
    " 合計 合计 人数 합계"
)
NAME_HEADING = _set(
    "name names staff employee employees user person doctor nurse physician nome nomes funcionario"
    " colaborador servidor profissional medico nombre nom nominativo mitarbeiter naam nazwisko"
    " provider clinician pracownik nama фио врач сотрудник 氏名 名前 姓名 이름 성명"
    " 担当者"
)
NAME_PART = _set(
    "first last given family surname forename firstname lastname vorname nachname prenom cognome"
    " apellido apellidos sobrenome imię"
)
DATE = _set("date dates data fecha datum tarih tanggal дата 日付 日期 날짜")
DATE_HEADING = DATE | _set("weekday weekend week wk kw semana woche month")
WEEK = _set(
    "week weeks wk wc wb commencing beginning kw woche semana semaine settimana tydzień vecka uge"
    " неделя 週 周 주"
)
WEEK_ENDING = _set("ending we")
START_HEADING = _set("start starts from begin inicio desde de von beginn od début dalle 開始")
END_HEADING = _set("end ends finish to until fim fin hasta até bis ende do alle 終了")
HOURS = _set("hours hour hrs hr h horas heures stunden std ore uren godz godziny saat часы")
WEEKLY = _set("week weekly wk pw hpw semana semanal semanais woche wochenstunden settimanali hebdo")
TARGET = _set(
    "target contract contracted contrato contrat vertrag soll sollzeit meta carga due ch norma"
)
PART_TIME = _set(
    "wte fte eft etp vk vzä etat pensum stellenanteil stellenumfang deeltijd quotité ставка"
)
GRADE = _set("band grade level tier pgy nivel grado niveau stufe")
RANK = _set("rank graduacao dienstgrad звание 계급 직급 职称")
BALANCE = _set("balance saldo banco")
REMARK = _set(
    "note notes remark remarks comment comments obs observacao observacoes observaciones bemerkung"
    " bemerkungen kommentar uwagi key legend legenda leyenda legende 備考 备注 비고"
)
REQUEST = _set(
    "request requests requested wish wishes preference preferences availability wunsch wünsche"
    " pedido pedidos peticion souhait souhaits desiderata 希望"
)
ACTUAL = _set("actual actuals worked ist real realizado réalisé effettivo факт 実績")
REPLACED = _set(
    "replaced replacement substitute covered swapped substituido substituto sustituto reemplazo"
    " remplacant sostituto vertretung zastępstwo"
)
CANCELLED = _set("cancelled canceled declined rejected cancelado annulé annullato storniert")
CONTACT = _set("tel phone telephone mobile bleep pager ext telefon telefone telefono contact")
GROUP = _set("team crew group equipe equipo squadra gruppe grupo")
VACANT = _set(
    "tba tbc tbd vacant vacancy gap unfilled uncovered unassigned vago vaga vacante unbesetzt"
)
STAND_IN = _set("locum locums agency temp student students spare bank extra placeholder aushilfe")
TRAINEE = _set("trainee intern volunteer stagiaire azubi leerling estagiario")
PUBLIC_HOLIDAY = _set(
    "feriado festivo festa férié feiertag feestdag święto tatil праздник 祝日 공휴일 christmas xmas"
)
NOBODY = VACANT | _set(
    "x xx xxx n/a na none null nil nan open closed nobody 0 total totals announcement"
)
WORK = EARLY | LATE | DAY | NIGHT | CALL
AWAY = OFF | LEAVE
_KIND_OF_DAY = _set("workday werktag wochenende 工作日 周末 週末 节假日 平日 休日 평일 주말")
_NOT_AT_WORK = (AWAY | PUBLIC_HOLIDAY | _KIND_OF_DAY | {"bank", "public"}) - {"al"}
_NO_NAME = (
    _KIND_OF_DAY | WORK | AWAY | SHIFT | PLACE | POST | COUNT | DATE_HEADING | REMARK | NOBODY
) | {"start", "end", "finish", "hrs", "event", "events", "true", "false"}
ONE_WORD = 0.7
"""How much a first name alone is like a name."""
_HAN, _LONGEST_IN_HAN = re.compile(r"[\u4e00-\u9fff]"), 5
_UNSPACED = re.compile("|".join(w for w in sorted(COUNT | TEMPLATE | REMARK) if _HAN.match(w)))
"""Chinese and Japanese join these to the word before."""
_PARTICLES = _set(
    "de da do dos das del la las los van vd von der di el bin binti ten ter le du and of dr"
)


@lru_cache(maxsize=65536)
def words_of(text: str) -> tuple[str, ...]:
    """Folded, with `A/L` as one word and `end_date` as two."""
    spaced = _UNSPACED.sub(r" \g<0> ", fold(text))
    return tuple(re.findall(r"[^\W_]+", re.sub(r"\b(\w)[/.](\w)\b", r"\1\2", spaced)))


def says(text: str, words: frozenset[str]) -> bool:
    return not words.isdisjoint(words_of(text))


def says_only(text: str, words: frozenset[str]) -> bool:
    """Dias and Day are surnames too, so a heading must be the whole text, numbers aside."""
    mine = [word for word in words_of(text) if word in words or not word.isdecimal()]
    return says(text, words) and all(word in words or word in _PARTICLES for word in mine)


def has_letters(text: str) -> bool:
    return any(map(str.isalpha, text))


def is_number(text: str) -> bool:
    return bool(re.fullmatch(r"[-+]?\d+([.,:]\d+)?%?", text))


def is_entry(text: str) -> bool:
    """Dashes, dots, brackets, a nought and a caption only fill an empty cell. A tick or a star is
    a code.
    """
    return (
        fold(text) not in ("0", "total")
        and not text.endswith(":")
        and bool(re.search(r"[^-–—−_.·,;@+?'`´()\[\]/\\|\s]", text))
    )


def is_nobody(text: str) -> bool:
    return not has_letters(text) or fold(text) in NOBODY or says_only(text, _NOT_AT_WORK)


def is_leave(text: str) -> bool:
    """Kinds of leave are shortened as `A/L` is."""
    return says_only(text, LEAVE) or bool(re.fullmatch(r"[A-Z]{1,4}/L", text))


def heads_absences(label: str) -> bool:
    """As `On leave`, `Not available` and `Post-call` do."""
    plain = " ".join(words_of(label))
    return (
        says_only(label, AWAY | REQUEST | {"on", "day", "days"})
        and not says_only(label, DAY)
        or bool(re.fullmatch(r"not (available|working|in)|post ?(call|nights?|take off)", plain))
    )


def is_unspaced_prose(text: str) -> bool:
    """Chinese and Japanese have no words to count, but a full stop or a long run of signs."""
    return bool(re.search(r"。|[\u3040-\u30ff\u4e00-\u9fff]{10}", text))


def is_prose(text: str) -> bool:
    """A long name has its capitals, and a sentence does not."""
    if is_unspaced_prose(text):
        return True
    words = [word for word in without_times(text).split() if fold(word) not in _PARTICLES]
    return len(words) > (4 if any(word.islower() for word in words) else 6)


def has_lower_word(text: str) -> bool:
    parts = (part for part in text.split() if len(part.rstrip(".")) > 1)  # `v.` is van
    return any(part.islower() and fold(part) not in _PARTICLES - {"of"} for part in parts)


def is_full_name(text: str) -> bool:
    """Two words or more, each with its capital, and none a long word of rosters."""
    parts = [part for part in text.split() if fold(part) not in _PARTICLES or part[0].isupper()]
    known = any(len(word) > 3 and word in _NO_NAME | STAND_IN for word in words_of(text))
    return len(parts) > 1 and not known and not has_lower_word(text)


@lru_cache(maxsize=65536)
def name_likeness(text: str) -> float:
    """From 0, for a shift, a post or a number, to 1 for a full name."""
    if not has_letters(text) or without_times(text) != text or is_date(text):
        return 0
    words = [word for word in words_of(text) if word not in _PARTICLES and has_letters(word)]
    known = sum(word in _NO_NAME or word.rstrip(digits) in DATE_HEADING for word in words)
    if known == len(words) or says_only(text, NAME_HEADING) and not re.search(r"\d", text):
        return 0
    if known or len(words) > 5:
        return 0.45 if 2 * known <= len(words) < 5 else 0.2
    letters = [letter for letter in text if letter.isalpha()]
    if letters[0].lower() == letters[0].upper():  # a script without capitals
        if any(
            len(_HAN.findall(part)) > _LONGEST_IN_HAN for part in re.split(r" (?=[^\W\d])", text)
        ):
            return 0.3
        return 0.8 if len(letters) > 1 else 0.1
    if len(letters) <= 2 or (len(letters) <= 4 and text.isupper()):
        return 0.1 if len(text) == 1 else 0.3
    if re.search(r" [·|] ", text) or (" - " in text and text.isupper()):
        return 0.45
    if len(words) == 1:
        return 0.55 if re.search(r"[a-z]\d$", text) else ONE_WORD
    return 1 if letters[0].isupper() else 0.6
