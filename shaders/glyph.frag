#version 330 core

// Text: the atlas holds each glyph's coverage. The result has premultiplied alpha.
uniform sampler2D atlas;

in vec2 texel;
flat in vec4 colour;

out vec4 pixel;

void main() {
    float alpha = colour.a * texelFetch(atlas, ivec2(texel), 0).r;
    pixel = vec4(colour.rgb * alpha, alpha);
}
