# Builds the viewer into VIEWER_OBJECTS.
VIEWER_OBJECTS := $(BUILD)/obj/src/viewer/assets.o $(BUILD)/obj/src/viewer/absent.o
