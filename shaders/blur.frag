#version 330 core

// One pass of a separable blur, for shadows.
uniform sampler2D picture;
uniform vec2 stride;  // From one tap to the next, in texture coordinates.

in vec2 uv;

out vec4 pixel;

void main() {
    // Binomial weights: run once each way, they make a near-Gaussian blur.
    pixel = (6.0 * texture(picture, uv)
        + 4.0 * (texture(picture, uv + stride) + texture(picture, uv - stride))
        + texture(picture, uv + 2.0 * stride) + texture(picture, uv - 2.0 * stride)) / 16.0;
}
