// Narrows an answer of `locate` that was asked with no limit to the radius.

export function suspectsWithin(location, radius) {
  return location.suspects.filter((_, place) => location.suspect_hops[place] <= radius);
}
