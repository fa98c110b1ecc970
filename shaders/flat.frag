#version 330 core

// Material.FLAT: one colour, barely shaded, so that an arrowhead matches its line.
uniform vec4 tint;
uniform vec3 light;

in vec3 normal;

out vec4 pixel;

void main() {
    pixel = vec4(tint.rgb * (0.88 + 0.14 * dot(normalize(normal), light)), 1.0);
}
