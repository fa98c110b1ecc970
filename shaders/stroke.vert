#version 330 core

// Lines and dots. Core OpenGL has no wide lines, so each segment is one instance of a quad, in pixels.
uniform mat4 view_projection;
uniform vec2 viewport;
uniform float pixels_per_point;
uniform bool hidden_pass;  // Whether this pass draws the parts that are behind a mesh.
uniform vec3 shift;        // Added to every position.
uniform vec3 fade;         // The x and z that lines fade with distance from, and how much in a metre.

in vec3 in_start;
in vec3 in_end;
in vec4 in_start_colour;
in vec4 in_end_colour;
in vec2 in_style;  // The width in points, and the opacity where a mesh hides it.

out vec4 colour;
out vec2 place;       // Pixels along the segment from its start, and across from its middle.
flat out vec3 shape;  // Length, half width, and 1 for round ends.

// Shortens span to the part of the segment that is on the inner side of one plane.
void clip(float start, float end, inout vec2 span) {
    if (start < 0.0 && end < 0.0) span = vec2(1.0, 0.0);
    else if (start < 0.0) span.x = max(span.x, start / (start - end));
    else if (end < 0.0) span.y = min(span.y, start / (start - end));
}

vec4 faded(vec4 tint, vec3 position) {
    return vec4(tint.rgb, tint.a * max(1.0 - fade.z * distance(position.xz + shift.xz, fade.xy), 0.0));
}

void main() {
    vec4 a = view_projection * vec4(in_start + shift, 1.0);
    vec4 b = view_projection * vec4(in_end + shift, 1.0);
    vec4 start_colour = fade.z > 0.0 ? faded(in_start_colour, in_start) : in_start_colour;
    vec4 end_colour = fade.z > 0.0 ? faded(in_end_colour, in_end) : in_end_colour;
    // Clip to the near plane, and to a little outside the four sides of the view.
    vec2 span = vec2(0.0, 1.0);
    clip(a.w + a.z, b.w + b.z, span);
    clip(1.1 * a.w + a.x, 1.1 * b.w + b.x, span);
    clip(1.1 * a.w - a.x, 1.1 * b.w - b.x, span);
    clip(1.1 * a.w + a.y, 1.1 * b.w + b.y, span);
    clip(1.1 * a.w - a.y, 1.1 * b.w - b.y, span);
    float opacity = hidden_pass ? in_style.y : 1.0;
    if (span.x > span.y || opacity * (start_colour.a + end_colour.a) == 0.0) {
        gl_Position = vec4(2.0, 2.0, 2.0, 1.0);  // Outside the view, so nothing is drawn.
        return;
    }
    vec4 first = mix(a, b, span.x), last = mix(a, b, span.y);
    vec3 start = first.xyz / first.w, end = last.xyz / last.w;
    vec2 run = (end.xy - start.xy) * viewport / 2.0;
    float extent = length(run);
    vec2 along = extent > 1e-4 ? run / extent : vec2(1.0, 0.0);

    // Round ends overlap at joints, which would show as beads on a translucent line.
    float rounded = step(1.0, min(start_colour.a, end_colour.a) * opacity);
    rounded = max(rounded, float(in_start == in_end));  // A dot is always round.
    float half_width = in_style.x * pixels_per_point / 2.0;
    float reach = half_width + 0.75;  // With room for the antialiased edge.
    float far_end = float(gl_VertexID / 2), side = 1.0 - float(gl_VertexID % 2) * 2.0;
    vec2 offset = vec2((2.0 * far_end - 1.0) * rounded, side) * reach;

    vec3 corner = mix(start, end, far_end);
    corner.xy += (along * offset.x + vec2(-along.y, along.x) * offset.y) * 2.0 / viewport;
    gl_Position = vec4(corner, 1.0);
    colour = mix(start_colour, end_colour, mix(span.x, span.y, far_end));
    colour.a *= opacity;
    place = vec2(far_end * extent, 0.0) + offset;
    shape = vec3(extent, half_width, rounded);
}
