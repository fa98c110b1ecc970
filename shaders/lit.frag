#version 330 core

// Material.LIT: sky and ground ambient light, one directional light, and a highlight.
uniform vec4 tint;
uniform vec4 eye;    // The camera's position, or with w = 0 the direction toward an orthographic one.
uniform vec3 light;  // Toward the light. By default it moves with the camera, so that no side is ever dark.
uniform bool textured;
uniform sampler2D picture;
uniform float alpha_cutoff;

in vec3 world_position;
in vec3 normal;
in vec3 colour;
in vec2 uv;

out vec4 pixel;

void main() {
    vec3 paint = colour;
    if (textured) {
#ifdef COLOUR_MAP  // A glTF's texture multiplies its colours. Other meshes are spared the cost of discard.
        vec4 texel = texture(picture, uv, -0.5);
        if (texel.a < alpha_cutoff) discard;
        paint *= texel.rgb;
#else
        // A negative u marks a vertex that keeps its own colour.
        paint = mix(colour, texture(picture, uv, -0.5).rgb, step(0.0, uv.x));
#endif
    }
    paint *= tint.rgb;

    vec3 n = normalize(gl_FrontFacing ? normal : -normal);
    vec3 to_eye = normalize(eye.xyz - world_position * eye.w);
    vec3 ambient = mix(vec3(0.10, 0.11, 0.15), vec3(0.27, 0.29, 0.34), 0.5 + 0.5 * n.y);
    float facing = max(dot(n, to_eye), 0.0);
    vec3 lamps = vec3(0.66, 0.63, 0.57) * max(dot(n, light), 0.0) + 0.12 * facing;
    float gloss = max(dot(n, normalize(light + to_eye)), 0.0);
    gloss = gloss / (70.0 - 69.0 * gloss);  // Nearly gloss^70, without the cost of pow.

    // Darker where the surface turns away, which outlines a white wing against a pale sky.
    paint *= 0.72 + 0.28 * min(3.0 * facing, 1.0);

    // Squaring and the square root approximate the sRGB curve, so that light adds up linearly.
    pixel = vec4(sqrt(paint * paint * (ambient + lamps) + 0.3 * gloss * gloss), 1.0);
}
