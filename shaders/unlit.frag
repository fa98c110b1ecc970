#version 330 core

// Material.UNLIT: the vertices' own colours, for the sky.
in vec3 colour;

out vec4 pixel;

void main() {
    pixel = vec4(colour, 1.0);
}
