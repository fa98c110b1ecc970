#version 330 core

// The usual vertex shader. The object's quaternion arrives in `model`, a column-major matrix.
uniform mat4 model;
uniform mat4 view_projection;
uniform float depth_offset;

in vec3 in_position;
in vec3 in_normal;
in vec3 in_colour;
in vec2 in_uv;

out vec3 world_position;  // Also read back, by the test point and by `quatlab doctor`.
out vec3 normal;
out vec3 colour;
out vec2 uv;
invariant gl_Position;  // A ghost's depth and colour come from two programs, which must agree.

void main() {
    vec4 world = model * vec4(in_position, 1.0);
    world_position = world.xyz;
    normal = mat3(model) * in_normal;
    colour = in_colour;
    uv = in_uv;
    gl_Position = view_projection * world;
    gl_Position.z += depth_offset * gl_Position.w;
}
