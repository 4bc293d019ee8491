"""The least that each import takes."""

from django.core.files.uploadedfile import SimpleUploadedFile


def logger_file():
    scans = "".join(f"10:{minute:02},5.0\n" for minute in range(31))
    return SimpleUploadedFile("log.csv", f"Time,T (℃)\n{scans}".encode())


def register_file():
    return SimpleUploadedFile("list.csv", "委托单位,器具名称,出厂编号\n丙,卡尺,007".encode())
