#version 330 core

// A shadow on the floor: the blurred silhouette's alpha, in the shadow's colour.
uniform sampler2D picture;
uniform vec4 tint;

in vec2 uv;

out vec4 pixel;

void main() {
    float alpha = tint.a * texture(picture, uv).a;
    pixel = vec4(tint.rgb * alpha, alpha);
}
