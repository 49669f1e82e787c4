# SPDX-License-Identifier: GPL-2.0-only
"""Every way to draw gives the exact picture, on every chip and bus."""
import base64
import itertools

import numpy as np
import pytest
from PIL import Image

from matrix import (GENERICS, MODELS, MODULES, QUARTERS, each_chip, every_chip, name_of, one_of, variant, wirings,
                    wirings_of)
from models import GLASSES
from models.chips import CHIPS
from rig import pictures
from rig.board import Site
from rig.stage import Stage
from scenes import scenes

KMS = ("flip", "atomic", "dirty")
FBDEV = ("fb-write", "fb-rows", "fb-mmap")
FORMATS = ("XR24", "AR24", "RG16")

# One chip of each depth: 1, 4 and 16 bits.
DEPTHS = ("mi12864lo", "mcot256064c1y", "mi9664co")


def main_wirings(model):
    """Every chip on each serial bus, and the modules with each supply scheme on I2C and 4-wire SPI."""
    return [site for site in wirings(model)
            if site.supplies == MODELS[model][1][0] or (model in MODULES and site.bus != "spi-3wire")]


each_wiring = pytest.mark.parametrize("site", [pytest.param(site, id=f"{model}-{site.name}")
                                               for model in MODELS for site in main_wirings(model)])


def size_of(model):
    return GLASSES[model].width, GLASSES[model].height


def short_film(model):
    return [*pictures.cards(*size_of(model)), *(frame for film in scenes(*size_of(model)).values()
                                                for frame in film[:2])]


@pytest.mark.parametrize("models", QUARTERS, ids="+".join)
def test_each_serial_bus_and_supply(kernel, models):
    stage = Stage(*wirings_of(models))
    films = {model: short_film(model) for model in models}
    script = []
    for number, (name, site) in enumerate(stage.board.sites.items()):
        film = films[site.model]
        script += [stage.play(name, KMS[number % 3], film, FORMATS[(number + number // 3) % 3]),
                   stage.play(name, FBDEV[number % 3], film, count=6)]
    stage.verify(kernel, script)


@pytest.mark.kernel_api
def test_the_five_modules_on_each_of_their_buses(kernel):
    stage = Stage(*(one_of(model, name=f"{model}-{bus}", bus=bus) for model in MODULES for bus in MODELS[model][0]))
    stage.verify(kernel, [stage.play(name, methods[number % 3], pictures.cards(*stage.size(name)))
                          for number, name in enumerate(stage.names) for methods in (KMS, FBDEV)])


@pytest.mark.parametrize("bits", [1, *(pytest.param(bits, marks=pytest.mark.slow) for bits in (4, 16))])
def test_parallel_buses(kernel, bits):
    # The VGM096032A3W03 wires only I2C, but other glass on its chip need not.
    models = [model for model in MODELS if CHIPS[GLASSES[model].chip].BITS == bits]
    sites = []
    for model, tied in zip(models, itertools.cycle((True, False))):
        sites += [Site(f"{name_of(model)}-8080", model, "8080", "vcc", tied=tied, reset=not tied),
                  Site(f"{name_of(model)}-6800", model, "6800", "vcc", tied=not tied)]
    stage = Stage(*sites)
    films = {name: [stage.noise(name), *scenes(*stage.size(name))["console"][:3]] for name in stage.names}
    stage.verify(kernel, [stage.play(name, "flip", film) for name, film in films.items()])


def test_generic_compatibles_of_the_modules(kernel):
    stage = Stage(*(Site(f"{name_of(model)}-{bus}", model, bus) for model, buses in GENERICS.items() for bus in buses))
    stage.verify(kernel, [stage.play(name, "flip", pictures.cards(*stage.size(name))) for name in stage.names])


@pytest.mark.kernel_api
def test_native_nine_bit_words(kernel):
    stage = Stage(*(Site(name_of(model), model, "spi-3wire", host={"test,max-bits": 16})
                    for model, (buses, _) in MODELS.items() if "spi-3wire" in buses))
    recording = stage.verify(kernel, [stage.play(name, "flip", [stage.noise(name, seed) for seed in (1, 2)])
                                      for name in stage.names])
    assert {transfer.bits_per_word for traffic in recording.traffic.values() for transfer in traffic} == {9}


@pytest.mark.kernel_api
def test_sixteen_bit_fbdev(kernel):
    stage = Stage(*every_chip(properties={"solomon,fb-depth": 16}))
    stage.verify(kernel, [stage.play(name, method, pictures.cards(*stage.size(name)), "RG16")
                          for name, method in zip(stage.names, itertools.cycle(FBDEV))])


def whole_film(model):
    return [frame for scene in scenes(*size_of(model)).values() for frame in scene]


# Every path ends at the canvas, and every wiring starts there. So these two prove what their cross-product does.
@pytest.mark.slow
@each_chip
def test_every_frame_on_each_wiring(kernel, model):
    stage = Stage(*main_wirings(model))
    film = whole_film(model)
    stage.verify(kernel, [f"{stage.play(name, 'flip', film)}\nblank {name} 1" for name in stage.names])


@pytest.mark.slow
@pytest.mark.parametrize("model", DEPTHS)
def test_every_frame_by_each_path(kernel, model):
    check_every_path(kernel, one_of(model, bus="spi"))


@pytest.mark.full
@each_wiring
def test_every_frame_by_every_path_on_every_wiring(kernel, site):
    check_every_path(kernel, site)


def check_every_path(kernel, site):
    deep = Site(**{**vars(site), "name": "deep", "properties": {"solomon,fb-depth": 16}})
    stage = Stage(site, deep)
    cards, film = pictures.cards(*size_of(site.model)), whole_film(site.model)
    script = [stage.play(site.name, method, film, fourcc) for method, fourcc in zip(KMS, FORMATS)]
    script += [stage.play(site.name, method, cards, fourcc) for method in KMS for fourcc in FORMATS]
    script += [stage.play(site.name, method, frames) for method in FBDEV for frames in (film, cards)]
    script += [stage.play("deep", method, cards, "RG16") for method in FBDEV]
    stage.verify(kernel, script)


def check_console(kernel, site):
    stage = Stage(site)
    stage.boot(kernel, ["printf '\\033[?25l' >/dev/tty1", "seq 990 1020 >/dev/tty1", "printf 'Hello' >/dev/tty1",
                        "sleep 1", f"record screen base64 $(fb {site.name})", "mark drawn"], console=True)
    for _ in stage.at("drawn", 1):
        screen = Image.frombytes("RGB", stage.size(site.name),
                                 base64.b64decode(stage.recording.values["screen"]), "raw", "BGRX")
        assert np.asarray(screen).any()
        assert stage.shows(site.name, screen)


@pytest.mark.kernel_api
@pytest.mark.parametrize("model", [DEPTHS[0], *map(variant, DEPTHS[1:])])
def test_fbcon(kernel, model):
    check_console(kernel, wirings(model)[0])


@pytest.mark.full
@each_wiring
def test_fbcon_everywhere(kernel, site):
    check_console(kernel, site)
