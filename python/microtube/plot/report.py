"""One self-contained HTML page, and the figures' files beside it. All text is escaped here, and nowhere else."""
import base64
import io
import re
from html import escape
from pathlib import Path
from typing import Iterable, Optional, Sequence

from matplotlib.figure import Figure

from .._files import write_atomically
from .progress import clear_progress, show_progress

STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 62rem; margin: 2rem auto;
       padding: 0 1rem }
h1, h2 { line-height: 1.2; overflow-wrap: anywhere } h2 { margin-top: 2.5rem; border-bottom: 1px solid #ccc }
figure { margin: 2rem 0; text-align: center } img { width: 100%; max-width: 50rem } figcaption { color: #555 }
.table { overflow: auto; margin: 1rem 0 } table { border-collapse: collapse; font-size: .9rem }
th, td { padding: .2rem .6rem; text-align: left; border-bottom: 1px solid #e3e3e3; font-variant-numeric: tabular-nums }
td.short { white-space: nowrap } th { background: #f2f4f6 } pre { background: #f2f4f6; padding: 1rem; overflow: auto }
section { display: flex; flex-wrap: wrap; gap: .3rem 1rem; padding: .5rem 0; border-bottom: 1px solid #e3e3e3 }
h3 { flex: 0 0 7rem; margin: 0; font-size: 1rem }
dl { flex: 1 1 20rem; display: flex; flex-wrap: wrap; gap: .4rem 2.2rem; margin: 0 }
dt { color: #555; font-size: .85rem } dd { margin: 0; font-size: 1.15rem; font-variant-numeric: tabular-nums }
.alert { background: #fdeee2 } p.alert { border-left: 4px solid #d55e00; padding: .5rem 1rem }
"""


def cell_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.6g}" if isinstance(value, float) else "–" if value is None else str(value)


def header_cell(name: str) -> str:
    """A long key may break at its underscores and dots, so that a wide table fits the page."""
    return "<th>" + re.sub(r"([_.])(?=\w{4})", r"\1<wbr>", escape(name)) + "</th>"


def table_cell(value: object) -> str:
    text = cell_text(value)
    return f'<td class="short">{escape(text)}</td>' if len(text) <= 20 else f"<td>{escape(text)}</td>"


class Report:
    def __init__(self, folder: Path, kind: str):
        self.folder = folder
        self.title = f"{kind}: {folder.resolve().name}"
        self.parts: list[str] = []
        self.figures: set[str] = set()

    def heading(self, text: str) -> None:
        self.parts.append(f"<h2>{escape(text)}</h2>")

    def paragraph(self, text: str) -> None:
        self.parts.append(f"<p>{escape(text)}</p>")

    def alert(self, text: str) -> None:
        self.parts.append(f'<p class="alert">{escape(text)}</p>')

    def highlights(self, lines: Iterable[tuple[str, Sequence[tuple[str, str]]]]) -> None:
        """Each line has a title, and labelled values."""
        for title, items in lines:
            values = "".join(f"<div><dt>{escape(label)}</dt><dd>{escape(text)}</dd></div>" for label, text in items)
            self.parts.append(f"<section><h3>{escape(title)}</h3><dl>{values}</dl></section>")

    def listing(self, text: str) -> None:
        self.parts.append(f"<pre>{escape(text)}</pre>")

    def table(self, header: Sequence[str], rows: Iterable[Sequence[object]], alerts: Sequence[bool] = ()) -> None:
        lines = ["<tr>" + "".join(map(header_cell, header)) + "</tr>"]
        for index, row in enumerate(rows):
            cells = "".join(map(table_cell, row))
            lines.append(f'<tr class="alert">{cells}</tr>' if alerts and alerts[index] else f"<tr>{cells}</tr>")
        self.parts.append('<div class="table"><table>\n' + "\n".join(lines) + "\n</table></div>")

    def figure(self, name: str, figure: Optional[Figure], caption: str) -> None:
        """Writes NAME.png and NAME.pdf. None stands for a figure with nothing to show."""
        if figure is None:
            return
        name = re.sub(r"[^\w.-]", "-", name, flags=re.ASCII)
        png, pdf = io.BytesIO(), io.BytesIO()
        figure.savefig(png, format="png")
        figure.set_layout_engine("none")  # Laying it out again would double the time.
        figure.savefig(pdf, format="pdf", metadata={"CreationDate": None})
        write_atomically(self.folder / f"{name}.png", png.getvalue())
        write_atomically(self.folder / f"{name}.pdf", pdf.getvalue())
        self.figures.add(name)
        show_progress(len(self.figures), name)
        self.parts.append(f'<figure id="{name}"><img alt="{escape(caption)}" '
                          f'src="data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}">'
                          f"<figcaption>{escape(caption)}</figcaption></figure>")

    def write(self) -> Path:
        clear_progress()
        path = self.folder / "report.html"
        if path.exists():
            self._remove_stale_figures(path.read_text("utf-8", "replace"))
        page = ['<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
                '<meta name="viewport" content="width=device-width, initial-scale=1">',
                f"<title>{escape(self.title)}</title><style>{STYLE}</style></head><body>",
                f"<h1>{escape(self.title)}</h1>", *self.parts, "</body></html>\n"]
        write_atomically(path, "\n".join(page).encode(errors="replace"))
        return path

    def _remove_stale_figures(self, earlier_page: str) -> None:
        for name in set(re.findall(r'<figure id="([\w.-]+)">', earlier_page)) - self.figures:
            for suffix in ("png", "pdf"):
                (self.folder / f"{name}.{suffix}").unlink(missing_ok=True)
