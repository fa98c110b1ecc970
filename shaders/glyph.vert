#version 330 core

// Text: each glyph is one instance of a quad, laid out in pixels.
uniform vec2 viewport;

in vec4 in_box;    // Left, top, width and height, in pixels from the top left.
in vec2 in_texel;  // The glyph's top left in the atlas.
in vec4 in_colour;

out vec2 texel;
flat out vec4 colour;

void main() {
    vec2 corner = vec2(gl_VertexID / 2, gl_VertexID % 2) * in_box.zw;
    texel = in_texel + corner;
    colour = in_colour;
    gl_Position = vec4(((in_box.xy + corner) / viewport * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}
