"""Settings, however an organiser writes or saves them."""

import os
import re
from datetime import time
from pathlib import Path

import pytest

from bot.core.settings import Settings, SettingsError, load_settings, unknown_variables, variable_name

EXAMPLE = (Path(__file__).parents[3] / ".env.example").read_text()
WRITTEN = "TELEGRAM_BOT_TOKEN=1:a\nCARPOOL_MAP=maps/São Paulo.osm.pbf\nCARPOOL_TIMEZONE=America/Sao_Paulo\n"


@pytest.fixture(autouse=True)
def env_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in [name for name in os.environ if name.startswith(("CARPOOL_", "TELEGRAM_"))]:
        monkeypatch.delenv(name)
    return tmp_path / ".env"


def test_the_example_explains_every_setting_and_shows_its_default(env_file):
    explained = re.findall(r"^# .+\n#?([A-Z_\d]+)=", EXAMPLE, re.MULTILINE)
    assert sorted(explained) == sorted(map(variable_name, Settings.model_fields))

    env_file.write_text(re.sub(r"^#(?=[A-Z_\d]+=)", "", EXAMPLE, flags=re.MULTILINE))

    assert dict(load_settings()) == dict(Settings())
    assert unknown_variables() == []


@pytest.mark.parametrize(
    "saved",
    [
        WRITTEN.encode("utf-8-sig"),
        WRITTEN.replace("\n", "\r\n").encode("utf-16"),
        WRITTEN.replace("=", " = ").replace("\n", "  \n").encode(),
        re.sub(r"(.+)=(.+)", r'export \1="\2"  # remark', WRITTEN).encode(),
    ],
)
def test_the_file_means_the_same_however_it_is_saved(env_file, saved):
    env_file.write_bytes(saved)

    settings = load_settings()

    assert (settings.token(), settings.map) == ("1:a", Path("maps/São Paulo.osm.pbf"))
    assert settings.timezone.key == "America/Sao_Paulo"


def test_the_environment_wins_over_the_file(env_file, monkeypatch):
    env_file.write_text("CARPOOL_RUN_TIME=7.30\nCARPOOL_ADMINS=1\nCARPOOL_DISTANCE_UNIT=Mi\n")
    monkeypatch.setenv("CARPOOL_ADMINS", "2, 3,")

    settings = load_settings()

    assert (settings.run_time, settings.admins, settings.distance_unit) == (time(7, 30), {2, 3}, "mi")


@pytest.mark.parametrize(
    "line",
    [
        "CARPOOL_TIMEZONE=Europe/Newport",
        "CARPOOL_TIMEZONE=../../etc/passwd",
        "CARPOOL_TIMEZONE: Europe/London",
        'CARPOOL_MAP="town.osm.pbf',
        "CARPOOL_ADMINS=@ana",
        "CARPOOL_RUN_TIME=25:00",
        "CARPOOL_RUN_TIME=19:00+02:00",
        "CARPOOL_PRICE_PER_KM=-1",
        "CARPOOL_PRICE_PER_KM=nan",
        "CARPOOL_OFFER_MINUTES=99999999999999",
        "CARPOOL_HEALTH_PORT=99999",
        "CARPOOL_CURRENCY=€",
        "TELEGRAM_API_URL=api.telegram.org",
        "TELEGRAM_BOT_TOKEN=",
        "TELEGRAM_BOT_TOKEN:1:secret",
        "TELEGRAM_BOT_TOKEN=<1:secret>",
    ],
)
def test_a_wrong_value_is_refused_by_name_and_no_token_is_quoted(env_file, line):
    env_file.write_text(line, encoding="utf-8")

    with pytest.raises(SettingsError, match=re.match(r"\w+", line)[0]) as refusal:
        load_settings().token()

    assert "secret" not in str(refusal.value)


def test_a_legacy_code_page_is_refused_rather_than_guessed(env_file):
    env_file.write_bytes(WRITTEN.encode("cp1252"))

    with pytest.raises(SettingsError, match="UTF-8"):
        load_settings()


def test_a_misspelt_name_is_pointed_out(env_file, monkeypatch):
    env_file.write_text("CARPOOL_TIME_ZONE=Europe/London\nCARPOOL_TZ=UTC\nPOSTGRES_PASSWORD=x\n")
    monkeypatch.setenv("CARPOOL_TEST_DATA", "elsewhere")

    misspelt, invented = unknown_variables()

    assert misspelt.endswith("Did you mean CARPOOL_TIMEZONE?")
    assert invented.startswith("CARPOOL_TZ is not a setting")
