#version 330 core

// Antialiased lines: coverage comes from the distance to the segment. stroke.vert explains the inputs.
in vec4 colour;
in vec2 place;
flat in vec3 shape;

out vec4 pixel;

void main() {
    float past_end = max(max(-place.x, place.x - shape.x), 0.0) * shape.z;
    float coverage = clamp(shape.y + 0.5 - length(vec2(past_end, place.y)), 0.0, 1.0);
    float alpha = colour.a * coverage;
    pixel = vec4(colour.rgb * alpha, alpha);
}
