RTMPI ?= rtmpi
RTMPI_FLAGS ?= --verify --quiet

all: build/relay.rtm build/relay.aut

build/%.rtm: %.pi build/settings
	$(RTMPI) translate $< -o $@ --depfile=$@.d $(RTMPI_FLAGS)

build/%.aut: %.pi build/settings
	$(RTMPI) translate $< -o $@ --depfile=$@.d $(RTMPI_FLAGS)

# These rules make each output depend on the files that its input imports.
-include $(wildcard build/*.d)

# Rewritten only when the program or the flags have changed, which Make cannot see by itself.
build/settings: FORCE
	@mkdir -p build
	@command -v $(RTMPI) >/dev/null || { echo "$(RTMPI) is not installed" >&2; exit 1; }
	@{ cksum <"$$(command -v $(RTMPI))"; echo $(RTMPI_FLAGS); } >$@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

# Checks the assertions, and that the machine is still the one under version control.
test:
	$(RTMPI) test relay.pi
	$(RTMPI) translate relay.pi -o golden/relay.rtm --check --quiet

update-golden:
	@mkdir -p golden
	$(RTMPI) translate relay.pi -o golden/relay.rtm --quiet

clean:
	rm -rf build

.PHONY: all test update-golden clean FORCE
