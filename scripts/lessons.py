#!/usr/bin/env python3
"""Writes docs/tutorial.md as an offline site: lessons.py TREELAB FOLDER

Each `treelab diff` or `explain` in the tutorial gets a page, and every file that links lead to is
taken along, in the checkout's layout.
"""

import html
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

PROJECT = Path(__file__).resolve().parent.parent
TUTORIAL = PROJECT / "docs/tutorial.md"
PICTURES = {".png", ".svg"}
STYLE = """
:root { color-scheme: light dark; }
body { max-width: 56em; margin: 2em auto; padding: 0 1em; font: 17px/1.5 system-ui, sans-serif; }
h2 { margin-top: 2em; }
pre { overflow-x: auto; padding: 1em; border-radius: 6px; background: #8882; font-size: 14px; }
pre a { margin-right: 1.5em; font: bold 15px/2 system-ui, sans-serif; }
:not(pre) > code { white-space: nowrap; }
img { max-width: 100%; }
table { border-collapse: collapse; }
th, td { padding: 0.2em 0.6em; border: 1px solid #8886; text-align: left; vertical-align: top; }
nav ul { padding: 0; list-style: none; }
"""


def output_of(command: list[str], text: str = "") -> str:
    return subprocess.run(
        command, input=text, stdout=subprocess.PIPE, encoding="utf-8", check=True
    ).stdout


def plain(markup: str) -> str:
    return html.unescape(re.sub(r"<[^>]*>", "", markup))


def render(source: Path) -> str:
    """A page of the manual, a folder's list, or any other text."""
    if source.suffix == ".md":
        return output_of(["cmark-gfm", "-e", "table"], source.read_text("utf-8"))
    title = f"<h1>{html.escape(str(source.relative_to(PROJECT)))}</h1>\n"
    if not source.is_dir():
        return f"{title}<pre>{html.escape(source.read_text('utf-8'))}</pre>"
    return title + "".join(
        f'<p><a href="{quote(source.name)}/{quote(name)}">{html.escape(name)}</a></p>\n'
        for name in sorted(os.listdir(source))
    )


def name_headings(body: str) -> str:
    """Gives each the anchor that it has on GitHub."""
    seen: Counter[str] = Counter()

    def name(heading: re.Match[str]) -> str:
        anchor = re.sub(r"[^\w -]", "", plain(heading[2]).lower()).replace(" ", "-")
        suffix = f"-{seen[anchor]}" if seen[anchor] else ""
        seen[anchor] += 1
        return f'<{heading[1]} id="{anchor}{suffix}">{heading[2]}</{heading[1]}>'

    return re.sub(r"<(h[1-6])>(.*)</\1>", name, body)


def add_contents(body: str) -> str:
    items = "".join(
        f'<li><a href="#{anchor}">{html.escape(plain(title))}</a></li>\n'
        for anchor, title in re.findall(r'<h2 id="([^"]*)">(.*)</h2>', body)
    )
    return body.replace("<h2", f"<nav><ul>\n{items}</ul></nav>\n<h2", 1)


class Site:
    def __init__(self, treelab: Path, folder: Path) -> None:
        self.treelab = treelab
        self.folder = folder
        self.sources = [TUTORIAL]

    def place_of(self, source: Path) -> Path:
        if source == TUTORIAL:
            return self.folder / "index.html"
        place = self.folder / "manual" / source.relative_to(PROJECT)
        return place if source.suffix in PICTURES else Path(f"{place}.html")

    def address(self, target: Path, source: Path) -> str:
        return quote(os.path.relpath(self.place_of(target), self.place_of(source).parent))

    def follow(self, link: re.Match[str], source: Path) -> str:
        """Points a link at its target's place in the site, and has that written in turn."""
        parts = urlsplit(html.unescape(link[2]))
        if parts.scheme or not parts.path:
            return link[0]
        target = (source.parent / unquote(parts.path)).resolve()
        if not target.exists() or not target.is_relative_to(PROJECT):
            sys.exit(f"lessons: {source}: the link to {parts.path} leads nowhere in the project")
        if target not in self.sources:
            self.sources.append(target)
        fragment = f"#{html.escape(parts.fragment)}" if parts.fragment else ""
        return f'{link[1]}"{self.address(target, source)}{fragment}"'

    def add_page(self, command: re.Match[str]) -> str:
        """Runs a command of the tutorial as `explain -f html`, and puts links under it."""
        arguments = re.sub(r" -f \w+| --stat| [>|] .*", "", html.unescape(command[1])).strip()
        name = "-".join(re.findall(r"\w+", arguments.replace("+", "plus"))) + ".html"
        script = f'cd "$1" && "$0" explain -f html {arguments}'
        page = output_of(["bash", "-c", script, str(self.treelab), str(PROJECT / "datasets")])
        write(self.folder / "pages" / name, page)
        labels = {"": "Step through it", "#try": "Link the nodes yourself"}
        if "--side-by-side" in arguments:
            labels = {"": "See the engines side by side"}
        links = (f'<a href="pages/{name}{end}">{label}</a>' for end, label in labels.items())
        return f"{command[0]}\n  {''.join(links)}"

    def write_source(self, source: Path) -> None:
        place = self.place_of(source)
        if source.suffix in PICTURES:
            place.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, place)
            return
        body = re.sub(
            r'(<a href=|<img src=)"([^"]*)"',
            lambda link: self.follow(link, source),
            name_headings(render(source)),
        )
        title = re.search(r"<h1.*</h1>", body)
        if source == TUTORIAL:
            commands = r"\$ treelab (?:diff|explain)( .*)"
            body = add_contents(re.sub(commands, self.add_page, body))
        else:
            body = f'<nav><a href="{self.address(TUTORIAL, source)}">The lessons</a></nav>\n{body}'
        write(
            place,
            '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n'
            '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
            f"<title>{html.escape(plain(title[0]) if title else source.name)}</title>\n"
            f"<style>{STYLE}</style>\n{body}",
        )


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")


def main() -> None:
    if len(sys.argv) != 3 or not sys.argv[2]:
        sys.exit("Usage: lessons.py TREELAB FOLDER")
    site = Site(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))
    try:
        for source in site.sources:  # which grows as links are found
            site.write_source(source)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"lessons: {error}")
    print(f"Open {site.place_of(TUTORIAL)}")


if __name__ == "__main__":
    main()
