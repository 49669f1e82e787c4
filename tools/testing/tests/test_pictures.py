# SPDX-License-Identifier: GPL-2.0-only
"""Every way to draw gives the exact picture, on every chip and bus."""
import base64
import itertools

import numpy as np
import pytest
from PIL import Image

from matrix import GENERICS, MODELS, MODULES, each_chip, every_chip, name_of, wirings
from models import GLASSES
from rig import pictures
from rig.board import Site
from rig.stage import Stage
from scenes import scenes

KMS = ("flip", "atomic", "dirty")
FBDEV = ("fb-write", "fb-rows", "fb-mmap")
FORMATS = ("XR24", "AR24", "RG16")

# Every chip on each serial bus, and the modules with each supply scheme on I2C and 4-wire SPI.
each_wiring = pytest.mark.parametrize("site", [
    pytest.param(site, id=f"{model}-{site.name}") for model in MODELS for site in wirings(model)
    if site.supplies == MODELS[model][1][0] or (model in MODULES and site.bus != "spi-3wire")])


def size_of(model):
    return GLASSES[model].width, GLASSES[model].height


def short_film(model):
    return [*pictures.cards(*size_of(model)), *(frame for film in scenes(*size_of(model)).values()
                                                for frame in film[:2])]


@each_chip
def test_each_serial_bus_and_supply(kernel, model):
    stage = Stage(*wirings(model))
    film = short_film(model)
    shift = list(MODELS).index(model)
    script = []
    for number, name in enumerate(stage.names, shift):
        script += [stage.play(name, KMS[number % 3], film, FORMATS[(number + number // 3) % 3]),
                   stage.play(name, FBDEV[number % 3], film, count=6)]
    stage.verify(kernel, script)


@each_chip
def test_parallel_buses(kernel, model):
    # The VGM096032A3W03 wires only I2C, but other glass on its chip need not.
    tied = list(MODELS).index(model) % 2 == 0
    stage = Stage(Site("intel", model, "8080", "vcc", tied=tied, reset=not tied),
                  Site("motorola", model, "6800", "vcc", tied=not tied))
    film = [stage.noise("intel"), *scenes(*size_of(model))["console"][:3]]
    stage.verify(kernel, [stage.play(name, "flip", film) for name in stage.names])


def test_generic_compatibles_of_the_modules(kernel):
    stage = Stage(*(Site(f"{name_of(model)}-{bus}", model, bus) for model, buses in GENERICS.items() for bus in buses))
    stage.verify(kernel, [stage.play(name, "flip", pictures.cards(*stage.size(name))) for name in stage.names])


def test_native_nine_bit_words(kernel):
    stage = Stage(*(Site(name_of(model), model, "spi-3wire", host={"test,max-bits": 16})
                    for model, (buses, _) in MODELS.items() if "spi-3wire" in buses))
    recording = stage.verify(kernel, [stage.play(name, "flip", [stage.noise(name, seed) for seed in (1, 2)])
                                      for name in stage.names])
    assert {transfer.bits_per_word for traffic in recording.traffic.values() for transfer in traffic} == {9}


def test_sixteen_bit_fbdev(kernel):
    stage = Stage(*every_chip(properties={"solomon,fb-depth": 16}))
    stage.verify(kernel, [stage.play(name, method, pictures.cards(*stage.size(name)), "RG16")
                          for name, method in zip(stage.names, itertools.cycle(FBDEV))])


@pytest.mark.full
@each_wiring
def test_every_frame_by_every_path(kernel, site):
    deep = Site(**{**vars(site), "name": "deep", "properties": {"solomon,fb-depth": 16}})
    stage = Stage(site, deep)
    cards = pictures.cards(*size_of(site.model))
    film = [frame for scene in scenes(*size_of(site.model)).values() for frame in scene]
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


@pytest.mark.parametrize("model", ["mi12864lo", "mi9664co"])
def test_fbcon(kernel, model):
    check_console(kernel, wirings(model)[0])


@pytest.mark.full
@each_wiring
def test_fbcon_everywhere(kernel, site):
    check_console(kernel, site)
