#version 330 core

// The vertex shader of a glTF's meshes. Unlike mesh.vert, it skins, and allows uneven or negative scale.
uniform mat4 model;
uniform mat4 view_projection;
uniform float depth_offset;
uniform bool skinned;
uniform sampler2D joint_matrices;  // A row for each joint, and a texel for each column of its matrix.

in vec3 in_position;
in vec3 in_normal;
in vec3 in_colour;
in vec2 in_uv;
in vec4 in_joints;
in vec4 in_weights;

out vec3 world_position;
out vec3 normal;
out vec3 colour;
out vec2 uv;
invariant gl_Position;

mat4 joint_matrix(float joint) {
    int row = int(joint);
    return mat4(
        texelFetch(joint_matrices, ivec2(0, row), 0),
        texelFetch(joint_matrices, ivec2(1, row), 0),
        texelFetch(joint_matrices, ivec2(2, row), 0),
        texelFetch(joint_matrices, ivec2(3, row), 0)
    );
}

void main() {
    mat4 matrix = model;
    if (skinned) {
        // Linear blend skinning: the weighted mean of four joints' matrices.
        matrix = in_weights.x * joint_matrix(in_joints.x) + in_weights.y * joint_matrix(in_joints.y)
               + in_weights.z * joint_matrix(in_joints.z) + in_weights.w * joint_matrix(in_joints.w);
    }
    vec4 world = matrix * vec4(in_position, 1.0);
    world_position = world.xyz;

    // The cofactors keep a normal perpendicular. A mirror reverses it and the winding, which cancel.
    mat3 m = mat3(matrix);
    m /= max(length(m[0]) + length(m[1]) + length(m[2]), 1e-18);
    normal = mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])) * in_normal;
    normal /= max(length(normal), 1e-18);

    colour = in_colour;
    uv = in_uv;
    gl_Position = view_projection * world;
    gl_Position.z += depth_offset * gl_Position.w;
}
