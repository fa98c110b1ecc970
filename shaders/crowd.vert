#version 330 core

// Instanced cubes. They have no model matrix: each cube's quaternion rotates its corners here.
uniform mat4 view_projection;
uniform vec4 eye;
uniform vec3 light;
uniform float size;      // Half of a cube's edge.
uniform vec3 paints[6];  // The faces' colours: +x, +y, +z, and then -x, -y, -z.

in vec4 in_wxyz;
in vec3 in_place;  // The cube's centre.

flat out vec3 colour;

// Only the three faces toward the eye can show: a fan of six triangles round their shared corner.
const vec3 FAN[8] = vec3[](
    vec3(1, 1, 1), vec3(1, -1, 1), vec3(1, -1, -1), vec3(1, 1, -1),
    vec3(-1, 1, -1), vec3(-1, 1, 1), vec3(-1, -1, 1), vec3(1, -1, 1)
);

// v, rotated by the unit quaternion with scalar part w and vector part u.
vec3 turned(vec3 v, float w, vec3 u) {
    return v + 2.0 * cross(u, cross(u, v) + w * v);
}

void main() {
    // The direction to the eye in the cube's own axes. Its signs pick the corner nearest to the eye.
    vec3 toward = turned(eye.xyz - in_place * eye.w, in_wxyz.x, -in_wxyz.yzw);
    vec3 side = 2.0 * step(0.0, toward) - 1.0;
    gl_Position = view_projection * vec4(in_place + size * turned(side * FAN[gl_VertexID], in_wxyz.x, in_wxyz.yzw), 1.0);

    // A flat output is taken from each triangle's last vertex.
    int axis = max(gl_VertexID - 2, 0) / 2;
    float facing = side[axis] * turned(light, in_wxyz.x, -in_wxyz.yzw)[axis];
    colour = paints[axis + (side[axis] < 0.0 ? 3 : 0)] * (0.68 + 0.32 * facing);
}
