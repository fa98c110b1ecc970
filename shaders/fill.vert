#version 330 core

// Filled triangles in world coordinates, with a colour at each vertex.
uniform mat4 view_projection;

in vec3 in_position;
in vec4 in_colour;

out vec4 colour;

void main() {
    colour = in_colour;
    gl_Position = view_projection * vec4(in_position, 1.0);
}
