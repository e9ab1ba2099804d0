"""The sentences are made up."""

import pytest

from core.analysis import detection
from core.analysis.detection import guess_language


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("de", "Die alten Häuser stehen am Fluss und werden im Winter nicht bewohnt."),
        ("fr", "Les chevaux traversent la rivière avant le coucher du soleil."),
        ("es", "Los barcos salen del puerto cuando sube la marea por la mañana."),
        ("nl", "De oude huizen staan aan de rivier en worden in de winter niet bewoond."),
        ("ru", "Весь вечер она сидела за столом и писала длинное письмо своему брату."),
        ("uk", "Увесь вечір вона сиділа за столом і писала довгого листа своєму братові."),
        ("ar", "كتب الولد رسالة طويلة إلى صديقه الذي يعيش في مدينة أخرى"),
    ],
)
def test_the_model_tells_languages_of_one_script_apart(language, text):
    assert guess_language(text) == language


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("en", "The boats were late, said Müller of the café."),
        ("ko", "Apache 서버의 設定 파일을 고친다"),
        ("ja", "図書館へ行く"),
        ("zh", "他每天去图书馆"),
        ("th", "ฉันกินข้าวทุกวัน"),
        ("", "Correspondence 1920 Photographs Ledgers Maps De Witt family"),
        ("", "12 34"),
        ("", ""),
    ],
)
def test_plain_cases_do_not_load_the_model(language, text, monkeypatch):
    monkeypatch.delattr(detection, "_ask_model")
    assert guess_language(text) == language
