"""One synthetic shop, as different planners would put it in a workbook."""

from datetime import date, datetime, time

import openpyxl

from refinecheck.model.plant import Plant

MON, TUE, WED, THU, FRI = (date(2027, 1, day) for day in range(4, 9))


def at(day, hour, minute=0):
    return datetime.combine(day, time(hour, minute))


def book(tmp_path, sheets, name="shop.xlsx"):
    """A row that is a string names cells to merge. A sheet that is `None` is left out."""
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        if rows is not None:
            sheet = workbook.create_sheet(title)
            for row in rows:
                sheet.merge_cells(row) if isinstance(row, str) else sheet.append(row)
    workbook.save(tmp_path / name)
    return tmp_path / name


def facts(instance, run_list):
    """What a verdict rests on, however the tables hold it."""
    plant = Plant(instance)
    product_of = {row.order: row.product for row in instance.orders}
    made = {
        (row.machine, product): (seconds, plant.mold_change_seconds(row.machine, None, row.mold))
        for row in instance.machine_molds
        for product, seconds in plant.makes(row.machine, row.mold).items()
    }
    return {
        "start": instance.start_date,
        "made": made,
        "hours": {m: [plant.seconds(m, day) / 3600 for day in range(1, 6)] for m in plant.machines},
        "orders": sorted((row.product, row.quantity, row.due) for row in instance.orders),
        "runs": sorted(
            (run.machine, run.product or product_of[run.order], run.quantity, _day(instance, run))
            for run in run_list.runs
        ),
    }


def _day(instance, run):
    return run.day or instance.clock.start(run.start) // 86_400 + 1


FACTS = {
    "start": MON,
    "made": {
        **{(machine, "cap"): (5, 5400) for machine in ("P1", "P2")},
        **{(machine, "base"): (18, 5400) for machine in ("P1", "P2")},
        ("P2", "lid"): (15, 5400),
    },
    "hours": {machine: [16, 16, 0, 16, 16] for machine in ("P1", "P2")},
    "orders": [("base", 2000, 5), ("cap", 8000, 2), ("lid", 3000, 2)],
    "runs": [("P1", "base", 2000, 4), ("P1", "cap", 8000, 1), ("P2", "lid", 3000, 1)],
}

PLAIN = {
    "Presses": [["Press", "Tonnage", "Setup (h)"], ["P1", 100, 1.5], ["P2", 200, 1.5]],
    "Shifts": [["Days", "From", "To"], ["Mon-Fri", "06:00", "22:00"]],
    "Holidays": [["Date", "Holiday"], [WED, "Epiphany"], [date(2027, 12, 25), "Christmas"]],
    "Tools": [
        ["Tool", "Part", "Cavities", "Cycle (s)", "Min tonnage"],
        ["T1", "cap", 4, 20, 100],
        ["T2", "lid", 2, 30, 200],
        ["T3", "base", 1, 18, 100],
    ],
    "Order book": [
        ["SO #", "Part", "Qty", "Ship date"],
        [501, "cap", 8000, TUE],
        [502, "lid", 3000, TUE],
        [503, "base", 2000, FRI],
    ],
    "Schedule": [
        ["Press", "SO #", "Qty", "Start", "End"],
        ["P1", 501, 8000, at(MON, 6), at(MON, 18)],
        ["P2", 502, 3000, at(MON, 6), at(MON, 19)],
        ["P1", 503, 2000, at(THU, 6), at(THU, 17)],
    ],
}

BRITISH = {
    "Read me": [["Weekly loading"], ["Ask the planner before changing anything."]],
    "M-C list": [
        ["Moulding shop: machine list"],
        ["Issue 4"],
        [],
        ["M/C No.", "Make", "Clamp force (t)", "Tool change (mins)", "Status"],
        ["P1", "Arburg", "100T", 90, "Running"],
        ["P2", "Engel", "200T", 90, "Running"],
    ],
    "Shift pattern": [
        ["Shift", "Start time", "Finish time", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"],
        ["Earlies", time(6), time(14), "Y", "Y", "Y", "Y", "Y", "N", "N"],
        ["Lates", time(14), time(22), "Y", "Y", "Y", "Y", "Y", "N", "N"],
    ],
    "Shutdowns": [
        ["From", "To", "Reason"],
        ["06/01/2027", "06/01/2027", "Power off"],
        ["24/12/2027", "31/12/2027", "Xmas"],
    ],
    "Mould register": [
        ["Mould ref", "Item code", "Item description", "Imps", "Cycle time (secs)", "Runs on"],
        ["T1", "cap", "Cap, red", 4, 20, "P1, P2"],
        ["T2", "lid", "Lid", 2, 30, "P2"],
        ["T3", "base", "Base", 1, 18, "P1/P2"],
    ],
    "Sales orders": [
        [
            "Sales order no",
            "Line",
            "Customer",
            "Item code",
            "Order qty",
            "Required by",
            "Price (£)",
        ],
        ["A77", 1, "Acme", "cap", 8000, "5 Jan 2027", 0.1],
        [None, 2, None, "lid", 3000, "5 Jan 2027", 0.2],
        ["A77 total", None, None, None, 11000],
        ["A78", 1, "Bolt", "base", 2000, "8 Jan 2027", 0.5],
        ["Grand total", None, None, None, 13000],
        [],
        ["* Prices exclude VAT"],
    ],
    "Loading": [
        ["Machine", "Sales order no", "Item code", "Planned", None, "Qty to make", "Run hrs"],
        [None, None, None, "Start", "Finish"],
        ["P1", "A77", "cap", at(MON, 6), at(MON, 18), 8000, 11.1],
        [None, "A78", "base", at(THU, 6), at(THU, 17), 2000, 10],
        ["P2", "A77", "lid", at(MON, 6), at(MON, 19), 3000, 12.5],
        *("A1:A2", "B1:B2", "C1:C2", "D1:E1", "F1:F2", "G1:G2", "A3:A4"),
    ],
}

CHINESE = {
    "Sheet1": [
        ["注塑车间机台一览表"],
        ["序号", "机台编号", "品牌", "吨位（T）", "换模时间（分钟）"],
        [1, "P1", "海天", 100, 90],
        [2, "P2", "海天", 200, 90],
        "A1:E1",
    ],
    "班次": [
        ["班次", "星期", "上班时间", "下班时间"],
        ["早班", "周一至周五", "6:00", "14:00"],
        ["中班", "周一至周五", "14:00", "22:00"],
    ],
    "放假安排": [["日期", "说明"], ["2027年1月6日", "盘点"]],
    "模具台账": [
        ["模具编号", "产品编号", "产品名称", "模穴数", "成型周期(秒)", "适用吨位"],
        ["T1", "cap", "瓶盖", 4, 20, "100-200"],
        ["T2", "lid", "上盖", 2, 30, "200以上"],
        ["T3", "base", "底座", 1, 18, "100/200"],
    ],
    "订单": [
        ["订单号", "客户", "料号", "订单数量", "交期", "备注"],
        [501, "甲", "cap", 8000, "2027/1/5", "急"],
        [502, "乙", "lid", 3000, "2027/1/5"],
        [503, "乙", "base", 2000, "2027/1/8"],
        ["合计", None, None, 13000],
    ],
    "生产排程": [
        ["机台", "料号", MON, TUE, WED, THU, FRI, "合计"],
        [None, None, "周一", "周二", "周三", "周四", "周五"],
        ["P1", "cap", 8000, "-", "休", None, None, 8000],
        [None, "base", None, None, "休", 2000, None, 2000],
        ["P2", "lid", 3000, None, "休", None, None, 3000],
        ["注：周三盘点停产"],
    ],
}

NO_MOLDS = {
    "Work centers": [["Name", "Changeover"], ["P1", "1h30"], ["P2", "90 min"]],
    "Capacity": [
        [None, "Mon 4 Jan", "Tue 5 Jan", "Wed 6 Jan", "Thu 7 Jan", "Fri 8 Jan"],
        ["P1", 16, 16, "OFF", 16, 16],
        ["P2", 16, 16, "-", 16, 16],
    ],
    "Speeds": [
        ["Pieces per hour"],
        ["SKU \\ Machine", "P1", "P2"],
        ["cap", 720, 720],
        ["lid", "-", 240],
        ["base", 200, 200],
    ],
    "Demand": [
        ["SKU", "Units", "Need by"],
        ["cap", 8000, TUE],
        ["lid", 3000, TUE],
        ["base", 2000, FRI],
    ],
    "P1": [
        ["Date", "From", "To", "SKU", "Units"],
        [MON, time(1), time(18), "cap", 8000],
        [THU, time(1), time(17), "base", 2000],
    ],
    "P2": [["Date", "From", "To", "SKU", "Units"], [MON, time(1), time(19), "lid", 3000]],
}

MATRICES = {
    "Setup": [["Plan start", MON], ["Number of days", 7], ["Setters", 2], ["Plant", "North"]],
    "Machines": [["Machine ID", "Work days", "Hrs/day"], ["P1", "M-F", 16], ["P2", "M-F", 16]],
    "PM": [
        ["Machine", "Start date", "Start time", "End date", "End time"],
        ["All", WED, time(0), THU, time(0)],
    ],
    "Dies": [["Die #", "Qty", "Install time (min)"], ["T1", 1, 90], ["T2", 1, 90], ["T3", 1, 90]],
    "Parts": [
        ["P/N", "Die #", "Cav.", "Cycle", "Part weight (g)"],
        [None, None, None, "sec"],
        ["cap", "T1", 4, 20, 3.5],
        ["lid", "T2", 2, 30, 12],
        ["base", "T3", 1, 18, 40],
    ],
    "Compatibility": [[None, "P1", "P2"], ["T1", "x", "x"], ["T2", None, "x"], ["T3", "X", "x"]],
    "Jobs": [
        ["Job #", "P/N", "Quantity", "Due", "Press", "Start", "Cycle (sec)"],
        ["J1", "cap", 8000, TUE, "P1", MON, 20],
        ["J2", "lid", 3000, TUE, "P2", MON, 30],
        ["J3", "base", 2000, FRI, "P1", THU, 18],
    ],
}

EXPORTED = {
    "resources": [
        ["ResourceId", "ResourceGroup", "SetupMinutes"],
        ["P1", "small", 90],
        ["P2", "large", 90],
    ],
    "working_hours": [
        ["Resource", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"],
        *(
            [name, "6:00-22:00", "6:00-22:00", "off", "6:00-22:00", "6am-10pm", "off", "off"]
            for name in ("P1", "P2")
        ),
    ],
    "routings": [
        ["ItemNumber", "ToolId", "ResourceId", "CycleTimeSec", "Cavities"],
        ["cap", "T1", "P1", 20, 4],
        ["cap", "T1", "P2", 20, 4],
        ["lid", "T2", "P2", 30, 2],
        ["base", "T3", "P1", 18, 1],
        ["base", "T3", "P2", 18, 1],
    ],
    "orders_week1": [
        ["OrderNo", "ItemNumber", "OrderedQty", "OpenQty", "DueDate"],
        [501, "cap", 9000, 8000, "20270105"],
        [502, "lid", 3000, 3000, "20270105"],
    ],
    "orders_new": [
        ["OrderNo", "ItemNumber", "OpenQty", "DueDate"],
        [503, "base", 2000, "20270108"],
    ],
    "dispatch": [
        ["WorkOrder", "ResourceId", "ItemNumber", "PlannedQty", "PlannedStart", "PlannedEnd"],
        ["W1", "P1", "cap", 8000, "2027-01-04 06:00", "2027-01-04 18:00"],
        ["W2", "P2", "lid", 3000, "2027-01-04 06:00", "2027-01-04 19:00"],
        ["WorkOrder", "ResourceId", "ItemNumber", "PlannedQty", "PlannedStart", "PlannedEnd"],
        ["W3", "P1", "base", 2000, "2027-01-07 06:00", "2027-01-07 17:00"],
    ],
}

SHOPS = {
    "plain": PLAIN,
    "british": BRITISH,
    "chinese": CHINESE,
    "no molds": NO_MOLDS,
    "matrices": MATRICES,
    "exported": EXPORTED,
}
