#pragma once

#define EXPECT(...) expect(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__)

void expect(bool holds, const char* text);
bool near(long double found, long double expected, long double tolerance = 1e-9);

void use_aggregates();
void use_geometry();
void use_orbits();
void use_fluxes();
