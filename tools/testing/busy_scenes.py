# SPDX-License-Identifier: GPL-2.0-only
"""Demos, graphs and photographs, whose changes are scattered or cover the panel. They are as long as scenes.py's."""
import functools
import math
import random
from collections.abc import Iterator

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from scenes import FRAMES, WORDS, scenes

Frames = Iterator[Image.Image]


def still_life(width: int, height: int) -> Image.Image:
    """Three lit balls on a floor under a sky: the smooth shading of a photograph, from nobody's camera."""
    x, y = np.meshgrid(np.linspace(0, 1, width), np.linspace(0, 1, height))
    aspect = width / height
    sky = (0.004, 0.008, 0.04) + np.array((0.06, 0.07, 0.16)) * (y / 0.55)[..., None] ** 2
    floor = np.array((0.2, 0.15, 0.1)) * (1.25 - y - 0.2 * x)[..., None]
    light = np.where((y < 0.55)[..., None], sky, floor)
    lamp = np.array((-0.5, -0.6, 0.62))
    for left, top, radius, colour in ((0.8, 0.55, 0.15, (0.15, 0.7, 0.2)), (0.47, 0.5, 0.3, (0.9, 0.88, 0.8)),
                                      (0.2, 0.74, 0.17, (0.95, 0.16, 0.08))):
        across, down = (x - left) * aspect / radius, (y - top) / radius
        light = light * (1 - 0.9 * np.exp(-((across - 0.5) / 1.1) ** 4 - ((down - 0.95) / 0.3) ** 4))[..., None]
        depth = np.sqrt(np.clip(1 - across ** 2 - down ** 2, 0, 1))
        facing = np.clip(np.dstack([across, down, depth]) @ lamp, 0, 1)[..., None]
        light = np.where((depth > 0)[..., None], np.array(colour) * (0.01 + facing ** 1.5) + facing ** 60 / 2, light)
    return Image.fromarray((np.clip(light, 0, 1) ** (1 / 2.2) * 255).astype(np.uint8))


def stars(width: int, height: int, rng: random.Random) -> Frames:
    """A flight through a star for every 32 pixels, each brighter and larger as it comes near."""
    field = [(rng.uniform(-1, 1), rng.uniform(-1, 1), rng.random()) for _ in range(width * height // 32)]
    for number in range(FRAMES):
        image = Image.new("RGB", (width, height))
        pen = ImageDraw.Draw(image)
        for across, down, start in field:
            distance = (start - number / 100) % 1 + 0.02
            x, y = round(width / 2 * (1 + across / distance)), round(height / 2 * (1 + down / distance))
            side, grey = int(distance < 0.5), round(258 - 127 * distance)
            pen.rectangle((x, y, x + side, y + side), fill=(grey, grey, grey))
        yield image


def life(width: int, height: int, rng: random.Random) -> Frames:
    """Conway's, in cells of two pixels by two, once the first crowd has thinned."""
    cells = np.random.default_rng(rng.getrandbits(32)).random((height // 2, width // 2)) < 0.3
    for number in range(-60, FRAMES):
        around = sum(np.roll(cells, (down, across), (0, 1)).astype(int) for down in (-1, 0, 1) for across in (-1, 0, 1))
        cells = (around == 3) | cells & (around == 4)
        if number >= 0:
            yield Image.fromarray(cells.repeat(2, 0).repeat(2, 1)).convert("RGB")


def balls(width: int, height: int, rng: random.Random) -> Frames:
    """Ten, in pale colours, bouncing off the edges."""
    def bounce(way: float, room: int) -> int:
        return round(abs(way % (2 * room) - room))

    flock = [(rng.randrange(4, 13), rng.uniform(0, 999), rng.uniform(0, 999), rng.uniform(1, 4), rng.uniform(1, 3),
              (rng.randrange(128, 256), rng.randrange(128, 256), rng.randrange(128, 256))) for _ in range(10)]
    for number in range(FRAMES):
        image = Image.new("RGB", (width, height))
        pen = ImageDraw.Draw(image)
        for side, left, top, across, down, colour in flock:
            x, y = bounce(left + across * number, width - side), bounce(top + down * number, height - side)
            pen.ellipse((x, y, x + side - 1, y + side - 1), fill=colour)
        yield image


def graph(width: int, height: int, rng: random.Random) -> Frames:
    """A noisy reading that slides left by a pixel for each new value."""
    phase = rng.uniform(0, math.tau)
    values = [height * (0.5 + 0.3 * math.sin(phase + n / 11) + rng.uniform(-0.08, 0.08)) for n in range(width + FRAMES)]
    for number in range(FRAMES):
        image = Image.new("RGB", (width, height))
        pen = ImageDraw.Draw(image)
        pen.line([(0, 0), (0, height - 1), (width - 1, height - 1)], fill="white")
        pen.line(list(enumerate(values[number:number + width])), fill=(64, 255, 96))
        yield image


def pan(width: int, height: int, rng: random.Random) -> Frames:
    """A drawing larger than the panel, which passes on a slant."""
    page = Image.new("RGB", (width + 2 * FRAMES, height + FRAMES))
    pen = ImageDraw.Draw(page)
    for _ in range(page.width * page.height // 600):
        x, y, side = rng.randrange(page.width), rng.randrange(page.height), rng.randrange(4, 30)
        shape = rng.choice((pen.ellipse, pen.rectangle))
        shape((x - side, y - side // 2, x, y), outline="white", fill=rng.choice((0, 0, rng.getrandbits(24))))
    for number in range(FRAMES):
        yield page.crop((2 * number, number, 2 * number + width, number + height))


def text(width: int, height: int, rng: random.Random) -> Frames:
    """Anti-aliased: a reading that changes, over a line that slides."""
    big, small = (ImageFont.truetype("DejaVuSans.ttf", size) for size in (min(height // 2, width // 5), 12))
    line = " - ".join(rng.choices(WORDS, k=width // 8))
    for number in range(FRAMES):
        image = Image.new("RGB", (width, height))
        pen = ImageDraw.Draw(image)
        pen.text((2, 0), f"{rng.uniform(18, 24):.1f} °C", fill="white", font=big)
        pen.text((-2 * number, height - 15), line, fill=(255, 200, 96), font=small)
        yield image


def photo(width: int, height: int, rng: random.Random) -> Frames:
    """A camera moves in on the still life, and its sensor adds a little grain."""
    picture, grain = still_life(3 * width, 3 * height), np.random.default_rng(rng.getrandbits(32))
    for number in range(FRAMES):
        view = (number, number / 2, picture.width - 2 * number, picture.height - number)
        pixels = np.asarray(picture.resize((width, height), box=view)) + grain.normal(0, 1.5, (height, width, 3))
        yield Image.fromarray(np.clip(pixels, 0, 255).astype(np.uint8))


@functools.cache
def busy_scenes(width: int, height: int, seed: int = 1) -> dict[str, list[Image.Image]]:
    return {scene.__name__: list(scene(width, height, random.Random(seed)))
            for scene in (stars, life, balls, graph, pan, text, photo)}


def all_scenes(width: int, height: int, seed: int = 1) -> dict[str, list[Image.Image]]:
    return scenes(width, height, seed) | busy_scenes(width, height, seed)
