"""What a certificate calls each part of its snapshot."""

from certificates.snapshot import Snapshot
from instruments.methods.tables import Text

NAMES = {
    path: Text(zh=zh, en=en)
    for path, zh, en in [
        ("number", "证书编号", "Certificate number"),
        ("order_number", "委托单号", "Order number"),
        ("lab.name", "实验室名称", "Laboratory’s name"),
        ("lab.name_en", "实验室英文名称", "Laboratory’s name in English"),
        ("lab.address", "实验室地址", "Laboratory’s address"),
        ("lab.address_en", "实验室英文地址", "Laboratory’s address in English"),
        ("lab.phone", "实验室电话", "Laboratory’s telephone"),
        ("lab.email", "实验室邮箱", "Laboratory’s e-mail"),
        ("lab.website", "实验室网址", "Laboratory’s website"),
        ("lab.authorisation", "校准机构授权说明", "Authorisation of the laboratory"),
        ("lab.logo", "徽标", "Logo"),
        ("lab.seal", "校准专用章", "Seal"),
        ("lab.accreditation_mark", "认可标识", "Accreditation mark"),
        ("customer.name", "委托单位", "Customer’s name"),
        ("customer.name_en", "委托单位英文名称", "Customer’s name in English"),
        ("customer.address", "委托单位地址", "Customer’s address"),
        ("customer.contact", "委托单位联系人", "Customer’s contact person"),
        ("customer.phone", "委托单位电话", "Customer’s telephone"),
        ("customer.email", "委托单位邮箱", "Customer’s e-mail"),
        ("device.name", "器具名称", "Instrument"),
        ("device.model", "型号规格", "Model"),
        ("device.serial", "出厂编号", "Serial number"),
        ("device.asset_number", "设备编号", "Asset number"),
        ("device.manufacturer", "制造单位", "Manufacturer"),
        ("specification", "校准所依据的技术文件", "Specification followed"),
        ("received_on", "接收日期", "Date of receipt"),
        ("calibrated_on", "校准日期", "Date of calibration"),
        ("calibrator", "校准员", "Calibrator’s name or post"),
        ("verifier", "核验员", "Verifier’s name or post"),
        ("approver", "批准人", "Approver’s name or post"),
        ("place", "校准地点", "Place of calibration"),
        ("standards", "测量标准", "Measurement standard"),
        ("sampling", "抽样", "Sampling"),
        ("deviation", "对校准方法的偏离", "Deviations from the method"),
        ("remarks", "备注", "Remarks"),
        ("conformity", "符合性声明", "Statement of conformity"),
        ("interval_months", "复校时间间隔（月）", "Recalibration interval, in months"),
        ("replaces", "更改内容", "What changed"),
        ("replaces.reason", "更改原因", "Reason for the replacement"),
    ]
}
RESULTS = Text(zh="校准结果", en="Results of calibration")


def name_of(snapshot: Snapshot, path: str) -> Text:
    match path.split("."):
        case ["environment", index, *_]:
            return snapshot.environment[int(index)].label
        case ["tables" | "tables_as_found" as tables, index, *_]:
            return getattr(snapshot, tables)[int(index)].title or RESULTS
        case ["standards", index, *_]:
            return standard_called(snapshot.standards[int(index)].number)
    return NAMES.get(path) or NAMES.get(path.partition(".")[0], RESULTS)


def standard_called(number: str) -> Text:
    return Text(zh=f"{NAMES['standards'].zh} {number}", en=f"{NAMES['standards'].en} {number}")
