"""`labcal import_register devices` from a workbook, into an empty lab and then once more."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

from openpyxl import Workbook

from benchmarks.measuring import Row

SMALL, LARGE = 5_000, 50_000
HEADER = "序号 委托单位 器具名称 型号规格 出厂编号 管理编号 制造单位 证书编号 校准日期 有效期至"
NAMES = ("数显卡尺", "压力表", "电子天平", "温湿度计", "附着力测试仪")


def write_register(path: Path, count: int) -> None:
    book = Workbook(write_only=True)
    sheet = book.create_sheet("台账")
    sheet.append(["计量器具台账"])
    sheet.append(HEADER.split())
    for n in range(count):
        device = [NAMES[n % 5], f"M-{n % 97}", f"{n:08}", f"GL-{n}", f"第{n % 31}量具厂"]
        day = date(2024, 1, 1) + timedelta(n % 365)
        past = [f"JZ2024-{n:06}", day, day + timedelta(364)]
        sheet.append([n + 1, f"第{n // 50}检测有限公司", *device, *past])
    book.save(path)


def labcal(folder: Path, *arguments: str) -> tuple[float, float]:
    """The seconds and the peak megabytes of one command, on SQLite in this folder."""
    environment = {k: v for k, v in os.environ.items() if k not in ("DATABASE_URL", "REDIS_URL")}
    environment |= {"LABCAL_DATA_DIR": str(folder), "DJANGO_SETTINGS_MODULE": "labcal.settings"}
    command = [sys.executable, "manage.py", *arguments]
    start = time.perf_counter()
    with tempfile.TemporaryFile() as said:
        child = subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL, stderr=said)
        _, status, usage = os.wait4(child.pid, 0)
        said.seek(0)
        assert status == 0, said.read().decode()
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def measured(count: int) -> tuple[float, float, float]:
    """The import's seconds beyond the command's start, and its memory the first and second time."""
    with tempfile.TemporaryDirectory() as name:
        folder, found = Path(name), "from labcal.demo.register import found_demo; found_demo()"
        labcal(folder, "prepare")
        labcal(folder, "shell", "-c", found)
        write_register(one := folder / "one.xlsx", 1)
        write_register(register := folder / "register.xlsx", count)
        dry_run = ("import_register", "devices", str(one), "--dry-run")
        start = statistics.median(labcal(folder, *dry_run)[0] for _ in range(3))
        seconds, first = labcal(folder, "import_register", "devices", str(register))
        _, second = labcal(folder, "import_register", "devices", str(register))
    return seconds - start, first, second


def rows() -> Iterator[Row]:
    # The small ones stand on both sides, since the machine's speed drifts over these minutes.
    before = [measured(SMALL)[0] for _ in range(2)]
    large, first, second = measured(LARGE)
    small = statistics.median(before + [measured(SMALL)[0] for _ in range(2)])
    work = f"Importing {LARGE:,} devices"
    yield Row(work, large / small, f"× {SMALL:,}", at_most=12)
    yield Row(f"{work}, with their certificates and audit events", large, "s")
    yield Row(f"{work}, memory", first, "MB", at_most=300)
    yield Row(f"{work} a second time, memory", second, "MB", at_most=300)
