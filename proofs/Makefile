# `make` has Coq check every file here. It fails if a theorem rests on an axiom or an admitted step.
SOURCES := $(wildcard *.v)
CLOSED := ^Closed under the global context

.PHONY: all
.DELETE_ON_ERROR:

all: $(SOURCES:.v=.vo)
	@grep -H '$(CLOSED)' *.out

%.vo: %.v
	coqc -q -noglob -Q . Refinecheck $< > $*.out
	@! grep -v '$(CLOSED)' $*.out

dependencies: $(SOURCES)
	coqdep -Q . Refinecheck $(SOURCES) > $@

include dependencies
