"""Five years of a lab's work, made in SQL as copies of the demo's real rows.

A copy is as wide as its original, with its readings, results and snapshot. It has no PDF, and its
audit events are not sealed.
"""

from django.db import connection

from certificates.models import Certificate
from instruments.models import Customer, Device, Order, OrderLine, OutsideCalibration, Session
from laboratory.models import AuditEvent
from laboratory.storage import search_index

FIRST = 1000  # above the ids of the demo's own rows
DAYS = 5 * 365
SEARCHED = (Customer, Device, Order, Session, Certificate)
PLACES = (
    "北京 上海 天津 重庆 河北 山西 辽宁 吉林 江苏 浙江 安徽 福建 江西 山东 河南 湖北 湖南 广东 四川"
)
BRANDS = "华宏恒瑞泰安信达通盛鑫源昌隆兴德康佳永嘉远航中科建诚正方新力天成金海龙腾"
TRADES = "电器检测有限公司 交通材料研究院 工程质量检测中心 涂料有限公司 机械制造有限公司 路桥集团"
KINDS = "附着力 压缩回弹 摆管淋雨 恒温水浴 拉力 冲击 盐雾 硬度 扭矩 耐磨 振动 老化 渗透"
NOUNS = "试验机 测试仪 试验装置 测定仪 试验箱"
TODAY = "current_date"


def pick(words: str, number: str) -> str:
    """SQL for one of the words, or of the characters."""
    choices = words.split() if " " in words else list(words)
    return f"(ARRAY{choices})[1 + ({number}) % {len(choices)}]"


def chance(number: str, salt: int) -> str:
    """SQL for a fraction that is the same in each run."""
    return f"((hashint8extended({number}, {salt}) & 1048575) / 1048576.0)"


def copy(model, source: str, /, **columns: str) -> None:
    """A row for each of `source`, with these columns and the others from its `t`."""
    names = [field.column for field in model._meta.concrete_fields]
    if "id" not in columns:
        names.remove("id")
    values = ", ".join(columns.get(name, f't."{name}"') for name in names)
    listed = ", ".join(f'"{name}"' for name in names)
    run(f"INSERT INTO {model._meta.db_table} ({listed}) SELECT {values} FROM {source}")


def run(statement: str) -> None:
    with connection.cursor() as cursor:
        cursor.execute(statement)


def like_the_first(model, count: int) -> str:
    first = f"(SELECT * FROM {model._meta.db_table} ORDER BY id LIMIT 1)"
    return f"{first} t, generate_series(0, {count - 1}) n"


def fill(certificates: int) -> None:
    """All grows in step. For 100 certificates: 2 customers, 30 devices and 25 orders."""
    run("SET session_replication_role = replica")  # spares a check of each foreign key
    for model in SEARCHED:  # quicker made anew than kept up row by row
        run(f"DROP INDEX {model._meta.db_table}_search")
    _register(certificates // 50, certificates * 3 // 10)
    _plan(certificates, certificates * 3 // 10)
    _work()
    _due_dates()
    _trail()
    run("RESET session_replication_role")
    search_index.install(SEARCHED)
    for model in SEARCHED:
        table = model._meta.db_table
        run(f"SELECT setval(pg_get_serial_sequence('{table}', 'id'), max(id)) FROM {table}")
    run("VACUUM ANALYZE")


def _register(customers: int, devices: int) -> None:
    brand = f"{pick(BRANDS, 'n')} || {pick(BRANDS, f'n / {len(BRANDS)}')}"
    name, phone = f"{pick(PLACES, 'n')} || {brand} || {pick(TRADES, 'n / 7')}", "'010-' || 6e7 + n"
    copy(
        Customer,
        like_the_first(Customer, customers),
        id=f"{FIRST} + n",
        name=name,
        name_en="''",
        phone=phone,
        search_text=f"concat_ws(E'\\n', {name}, '', t.contact, {phone})",
    )
    said = {
        "name": f"{pick(KINDS, 'n')} || {pick(NOUNS, 'n')}",
        "model": f"{pick('ABCDEFGHJK', 'n')} || 'T-' || n % 97 * 10",
        "serial": "upper(left(md5(n::text), 8))",
        "asset_number": "'ZC' || lpad((n * 7 % 9973)::text, 4, '0')",
        "manufacturer": f"{pick(PLACES, 'n / 3')} || {pick(BRANDS, 'n')} || '仪器厂'",
    }
    copy(
        Device,
        like_the_first(Device, devices),
        id=f"{FIRST} + n",
        # A few customers have hundreds of devices, and most have about ten.
        customer_id=f"{FIRST} + floor({customers} * (n / 4 * 4.0 / {devices}) ^ 2)",
        search_text=f"lower(concat_ws(E'\\n', {', '.join(said.values())}))",
        **said,
    )
    day = f"{TODAY} - ({DAYS} * {chance('n', 1)})::int"
    copy(
        OutsideCalibration,
        like_the_first(OutsideCalibration, devices // 5),
        device_id=f"{FIRST} + n * 5",
        calibrated_on=day,
        due_on=f"{day} + 364",
    )


def _plan(certificates: int, devices: int) -> None:
    """Each record's device, day and state. The last of them, 1 in 200, are still in work."""
    records = certificates + certificates // 200
    run(f"""
        CREATE TEMP TABLE plan AS
        SELECT n, {FIRST} + n AS id, {FIRST} + n / 4 AS order_id, device.id AS device_id,
            device.customer_id, {TODAY} - ({records} - n) / 4 * 4 * {DAYS} / {records} AS day,
            CASE WHEN n < {certificates} THEN 'approved'
                ELSE {pick("draft submitted verified", "n")} END AS state
        FROM generate_series(0, {records - 1}) n JOIN instruments_device device
        ON device.id = {FIRST} + floor({devices // 4} * {chance("n / 4", 2)})::int * 4 + n % 4
        ORDER BY n
    """)
    run("ANALYZE plan")


def _work() -> None:
    def numbered(prefix: str, number: str) -> str:
        return f"'{prefix}' || lpad(({number})::text, 6, '0')"

    def beside(model, rows: str = "true") -> str:
        """Each row of the plan with one of the demo's, in turn."""
        some = f"SELECT * FROM {model._meta.db_table} WHERE {rows} ORDER BY id LIMIT 4"
        t = f"(SELECT *, row_number() OVER (ORDER BY id) - 1 AS turn FROM ({some}) some_rows) t"
        return f"plan p CROSS JOIN LATERAL (SELECT * FROM {t} WHERE turn = p.n % 4 OFFSET 0) t"

    copy(
        Order,
        f"{beside(Order)} WHERE p.n % 4 = 0",
        id="p.order_id",
        customer_id="p.customer_id",
        received_on="p.day - 2",
        promised_on="p.day + 5",
        search_text=f"{numbered('wt', 'p.order_id')} || E'\\n'",
    )
    of_the_plan = {"order_id": "p.order_id", "device_id": "p.device_id"}
    returned_on = "CASE p.state WHEN 'approved' THEN p.day END"
    copy(OrderLine, beside(OrderLine), returned_on=returned_on, **of_the_plan)
    copy(
        Session,
        beside(Session, "state = 'approved'"),
        id="p.id",
        state="p.state",
        received_on="p.day - 2",
        calibrated_on="p.day",
        search_text=numbered("jl", "p.id"),
        **of_the_plan,
    )
    for model in (Session.observers.through, Session.uses.field.model):
        table = model._meta.db_table
        copy(model, f"plan p JOIN {table} t ON t.session_id = 1 + p.n % 4", session_id="p.id")
    number = f"'JZ' || to_char(p.day, 'YYYY') || {numbered('-', 'p.id')}"
    copy(
        Certificate,
        f"{beside(Certificate)} WHERE p.state = 'approved'",
        id="p.id",
        session_id="p.id",
        customer_id="p.customer_id",
        number=number,
        series="'bulk'",
        sequence="p.id",
        token="md5(p.id::text)",
        sha256="md5(p.id::text) || md5(p.n::text)",
        issued_on="p.day",
        state="CASE WHEN p.n % 200 = 7 THEN 'revoked' ELSE 'issued' END",
        withdrawn_at="CASE WHEN p.n % 200 = 7 THEN now() END",
        search_text=f"lower({number})",
    )


def _due_dates() -> None:
    run(f"""
        UPDATE instruments_device d SET due_on = latest.day + 364 FROM (
            SELECT device_id, max(day) AS day FROM (
                SELECT device_id, day FROM plan WHERE state = 'approved' UNION ALL
                SELECT device_id, calibrated_on FROM instruments_outsidecalibration
            ) calibrations GROUP BY device_id
        ) latest WHERE d.id = latest.device_id AND d.id >= {FIRST}
    """)


def _trail() -> None:
    """The events of the demo's first record and certificate, with their contents cut short."""
    for model in (Session, Certificate):
        label, table = model._meta.label_lower, model._meta.db_table
        copy(
            AuditEvent,
            f"{table} r, laboratory_auditevent t WHERE t.subject = '{label}:1' AND r.id >= {FIRST}",
            subject=f"'{label}:' || r.id",
            content="""'{"actor":null,"changes":{},"reason":""}'""",
        )
