#version 330 core

// The faces of instanced cubes, which crowd.vert has already lit.
flat in vec3 colour;

out vec4 pixel;

void main() {
    pixel = vec4(colour, 1.0);
}
