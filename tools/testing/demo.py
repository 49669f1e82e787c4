# SPDX-License-Identifier: GPL-2.0-only
"""Shows a picture on each of the five modules, on the emulated board, and saves how the glass looks."""
import argparse
import colorsys
import math
import sys
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont, ImageOps

from models import render
from rig import kernels
from rig.board import Site
from rig.host import progress
from rig.stage import Stage

SITES = (Site("MI12864LO-W", "mi12864lo", "i2c", "pump"), Site("MI12864NO-W", "mi12864no", "spi", "vcc"),
         Site("VGM096032A3W03", "vgm096032a3w03", "i2c", "pump"),
         Site("MCOT256064C1Y-GM", "mcot256064c1y", "spi", "vcc"), Site("MI9664CO", "mi9664co", "spi", "vcc"))
SCALE, MARGIN, CAPTION = 3, 24, 30


def font(size: int, bold: bool = False) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype("DejaVuSansMono-Bold.ttf" if bold else "DejaVuSansMono.ttf", size)


def own_picture(model: str, size: tuple[int, int]) -> Image.Image:
    image = Image.new("RGB", size)
    pen = ImageDraw.Draw(image)
    width, height = size
    pen.fontmode = "L" if model in ("mcot256064c1y", "mi9664co") else "1"
    if model == "mi12864lo":
        pen.rectangle((0, 0, width, 14), fill="white")
        pen.text((3, 0), "drm-oled", fill="black", font=font(12, bold=True))
        for row, (name, share) in enumerate((("cpu", 0.37), ("mem", 0.62), ("disk", 0.81))):
            top = 20 + 15 * row
            pen.text((0, top - 1), name, fill="white", font=font(11))
            pen.rectangle((34, top + 1, width - 1, top + 10), outline="white")
            pen.rectangle((36, top + 3, 36 + round(89 * share), top + 8), fill="white")
    elif model == "mi12864no":
        pen.text((0, -1), "/dev/dri/card0", fill="white", font=font(11))
        pen.line([(x, 38 - 22 * math.sin(x / 5) * math.exp(-x / 70)) for x in range(width)], fill="white")
        pen.point([(x, 38) for x in range(0, width, 4)], fill="white")
    elif model == "vgm096032a3w03":
        pen.text((width // 2, height // 2), "12:34", fill="white", font=font(30, bold=True), anchor="mm")
    elif model == "mcot256064c1y":
        pen.text((width // 2, 22), "Sixteen greys", fill="white", font=font(30, bold=True), anchor="mm")
        for level in range(16):
            pen.rectangle((16 * level, 46, 16 * level + 15, height), fill=(17 * level,) * 3)
    else:
        for x in range(width):
            for y in range(height):
                image.putpixel((x, y), tuple(round(255 * part) for part in
                                             colorsys.hsv_to_rgb(x / width, 1, min(1, 1.4 * y / height))))
        pen.text((width // 2, 14), "65k", fill="white", font=font(24, bold=True), anchor="mm")
    return image


def users_picture(path: Path) -> Image.Image:
    try:
        with Image.open(path) as opened:
            image = ImageOps.exif_transpose(opened)
            # Pillow would clip 16-bit greys, where they need scaling.
            image = (image.convert("I").point(lambda value: value / 257) if image.mode.startswith("I") else image)
            image = image.convert("RGBA")
    except (OSError, ValueError, Image.DecompressionBombError) as error:
        sys.exit(f"cannot read {path} as a picture: {error}")
    return Image.alpha_composite(Image.new("RGBA", image.size, "black"), image).convert("RGB")


def fitted(image: Image.Image, size: tuple[int, int]) -> Image.Image:
    scale = min(size[0] / image.width, size[1] / image.height)
    small = image.resize((max(round(image.width * scale), 1), max(round(image.height * scale), 1)), Image.LANCZOS)
    frame = Image.new("RGB", size)
    frame.paste(small, ((size[0] - small.width) // 2, (size[1] - small.height) // 2))
    return frame


def sheet(rows: list[list[tuple[str, Image.Image]]]) -> Image.Image:
    heights = [max(glass.height for _, glass in row) + CAPTION + MARGIN for row in rows]
    widths = [sum(glass.width + MARGIN for _, glass in row) + MARGIN for row in rows]
    image = Image.new("RGB", (max(widths), sum(heights) + MARGIN // 2), (38, 41, 46))
    pen = ImageDraw.Draw(image)
    for number, row in enumerate(rows):
        left, bottom = MARGIN + (image.width - widths[number]) // 2, sum(heights[:number + 1]) - CAPTION
        for caption, glass in row:
            image.paste(glass, (left, bottom - glass.height))
            pen.text((left, bottom + 7), caption, fill=(200, 205, 212), font=font(14))
            left += glass.width + MARGIN
    return image


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--image", type=Path, help="a picture of your own")
    parser.add_argument("--output", type=Path, required=True)
    arguments = parser.parse_args()
    picture = users_picture(arguments.image) if arguments.image else None

    stage = Stage(*SITES)
    script = []
    for site in SITES:
        size = stage.size(site.name)
        frame = fitted(picture, size) if picture else own_picture(site.model, size)
        # As a user would set a panel up for shades, and for photographs.
        script += [f"bits=$(get {site.name} bits)", f"[ $bits = 1 ] || put {site.name} gamma 2.2"]
        if picture:
            script.append(f"[ $bits = 16 ] || put {site.name} dither 1")
        script.append(f"cat {stage.film([frame])} >$(fb {site.name})")
    kernel = kernels.stock()
    progress("Booting the emulated board")
    stage.boot(kernel, [*script, "mark shown-all"])

    for _ in stage.at("shown-all", 1):
        tiles = [(f"{site.name}  {site.bonded_glass().chip}, {site.bus.upper()}",
                  render(stage.panel(site.name), scale=SCALE)) for site in SITES]
    arguments.output.parent.mkdir(parents=True, exist_ok=True)
    sheet([tiles[:3], tiles[3:]]).save(arguments.output, optimize=True)
    print(f"The five panels are in {arguments.output}")


if __name__ == "__main__":
    main()
