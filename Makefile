# SPDX-License-Identifier: GPL-2.0-only
# The kernel's build reads Kbuild, not this file. Documentation/contributing/testing.md describes the tests.

.DEFAULT_GOAL := modules
include packaging/install.mk

# Debian's own, which sees Debian's packages.
PYTHON ?= /usr/bin/python3
IN_TESTING = cd tools/testing && $(PYTHON)
PYTEST = $(IN_TESTING) -m pytest -n auto
QUICK = tests $(addprefix --ignore=tests/,clients install kernels)
# The tests of "make test" that can boot any kernel. tools/testing/pytest.ini explains the markers.
BOOTS = board and not slow and not full

BOARD_PACKAGES := qemu-system-arm gcc-aarch64-linux-gnu libc6-dev-arm64-cross libdrm-dev \
	device-tree-compiler cpio kmod xz-utils python3-numpy python3-pil fonts-dejavu-core
RUN_PACKAGES := gcc libc6-dev pkgconf python3-libfdt
TEST_PACKAGES := $(RUN_PACKAGES) git python3-pytest python3-pytest-xdist python3-luma.oled

.PHONY: demo run test prepare test-one test-all test-slow test-full test-debug test-clients test-install \
	test-kernels mutants soak bench figures lint clean board-packages test-packages

board-packages:
	@tools/testing/need.sh $(BOARD_PACKAGES)

test-packages:
	@tools/testing/need.sh $(BOARD_PACKAGES) $(TEST_PACKAGES)

demo: board-packages
	@$(PYTHON) tools/testing/demo.py --output "$(BUILD)/demo.png" $(if $(IMAGE),--image "$(IMAGE)")

# The user's text reaches the script through the environment, so neither make nor the shell expands it.
$(foreach name,PANEL GLASS CMD PACKAGES SHARE GIF PORT,$(eval run: export override $(name) := $$(value $(name))))

run:
	@tools/testing/need.sh $(BOARD_PACKAGES) $(RUN_PACKAGES)
	@exec $(PYTHON) tools/testing/emulate.py --panel="$$PANEL" --glass="$$GLASS" --cmd="$$CMD" \
		--packages="$$PACKAGES" --share="$$SHARE" --gif="$$GIF" --port="$$PORT"

test: test-packages
	@$(IN_TESTING) -m rig.prepare stock debug
	$(PYTEST) $(QUICK) -m 'not slow and not full'

# Fills the cache ahead for the suites beyond "make test".
prepare: test-packages
	@$(IN_TESTING) -m rig.prepare oldest newest longterm trixie userland clean-system armhf

test-one: test-packages
	$(IN_TESTING) -m pytest $(QUICK) -k '$(TEST)' --kernel $(or $(KERNEL),stock)

test-all: test test-full test-debug mutants

test-slow: test-packages
	@$(IN_TESTING) -m rig.prepare stock debug
	$(PYTEST) $(QUICK) -m slow

# CI leaves this out.
test-full: test-packages
	@$(IN_TESTING) -m rig.prepare debug oldest newest
	$(PYTEST) $(QUICK) -m 'slow or full'
	$(PYTEST) tests/kernels --dist loadfile -m full
	$(PYTEST) $(QUICK) -m '$(BOOTS) and variant and not timed' --kernel debug
	$(PYTEST) $(QUICK) -m '$(BOOTS) and (variant or not kernel_api)' --kernel oldest
	$(PYTEST) $(QUICK) -m '$(BOOTS) and (variant or not kernel_api)' --kernel newest

test-debug: test-packages
	@$(IN_TESTING) -m rig.prepare debug
	$(PYTEST) $(QUICK) -m '$(BOOTS) and not variant and not timed' --kernel debug

# The tests of a file share one boot.
test-clients: PYTEST += --dist loadfile
test-clients test-install: test-packages
	$(PYTEST) tests/$(@:test-%=%)

# The tests of a file share a kernel tree, so they stay on one worker.
test-kernels: test-packages
	@$(IN_TESTING) -m rig.prepare oldest newest armhf
	$(PYTEST) tests/kernels --dist loadfile -m 'not full'
	$(PYTEST) $(QUICK) -m '$(BOOTS) and kernel_api and not variant' --kernel oldest
	$(PYTEST) $(QUICK) -m '$(BOOTS) and kernel_api and not variant' --kernel newest
	$(PYTEST) $(QUICK) -m word_size --kernel armhf

mutants: test-packages
	@$(IN_TESTING) mutants.py

soak: test-packages
	@$(IN_TESTING) soak.py --keep "$(abspath $(BUILD))/soak" $(if $(SEED),--seed $(SEED)) \
		$(if $(FRAMES),--frames $(FRAMES)) $(if $(BINDS),--binds $(BINDS))

bench: test-packages
	@$(PYTHON) tools/testing/bench.py --chart "$(BUILD)/bench.png" $(if $(SEED),--seed $(SEED))

figures: test-packages
	@$(IN_TESTING) figures.py

lint: test-packages
	@$(IN_TESTING) lint.py

clean:
	rm -rf "$(BUILD)" Module.symvers modules.order .module-common.o .*.cmd
	find drivers kunit tools/testing/board -type f \( -name '*.o' -o -name '*.ko' -o -name '*.mod' \
		-o -name '*.mod.c' -o -name '.*.cmd' -o -name '.*.d' -o -name modules.order \) -delete
