$(BUILD)/test-bits: $(if $(filter wasm,$(SYSTEM)),$(BUILD)/obj/src/bindings/npm/stack_guard.o)
