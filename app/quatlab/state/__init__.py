"""The state that all pages share. It knows no page, no GL, no ImGui and no clock."""
