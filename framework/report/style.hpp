// The head of report.html, up to its title. The policy forbids scripts and the network outright.
#pragma once

#include <string_view>

namespace wallflow::framework {

inline constexpr std::string_view page_head = R"html(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<link rel="icon" href="data:,">
<style>
body { max-width: 54rem; margin: 0 auto; padding: 1rem 1rem 4rem; color: #1b1b1b; background: #fff;
       font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { font-size: 1.7rem; line-height: 1.2; margin-bottom: 0.3rem; }
h2 { font-size: 1.25rem; margin-top: 2.2rem; border-bottom: 1px solid #ccc; }
h3 { font-size: 0.95rem; margin: 1.4rem 0 0.3rem; }
a { color: #005a8e; }
nav { display: flex; flex-wrap: wrap; gap: 0.2rem 1.1rem; font-size: 0.9rem; }
.note, figcaption { font-size: 0.875rem; color: #444; }
.alert { border-left: 4px solid #b3400a; padding-left: 0.8rem; }
nav .alert { color: #b3400a; font-weight: bold; padding-left: 0.4rem; }
summary { cursor: pointer; color: #005a8e; font-size: 0.95rem; margin: 0.7rem 0 0.3rem; }
figure { margin: 1.6rem 0; }
img { display: block; width: 100%; }
.single img { max-width: 28rem; margin: 0 auto; }
.files { white-space: nowrap; }
.table { overflow-x: auto; }
table { border-collapse: collapse; font-size: 0.85rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.15rem 0.5rem; text-align: right; vertical-align: top; white-space: nowrap; }
.words { text-align: left; white-space: normal; overflow-wrap: normal; }
th { border-bottom: 1px solid #555; white-space: normal; overflow-wrap: normal;
     vertical-align: bottom; }
tbody tr:nth-child(even) { background: #f3f3f3; }
pre { font-size: 0.8rem; background: #f3f3f3; padding: 0.8rem; white-space: pre-wrap; }
.narrow { display: none; }
@media screen and (max-width: 600px) {
  .wide { display: none; }
  .narrow { display: block; }
}
@media print {
  body { max-width: none; padding: 0; font-size: 10pt; }
  nav, .files { display: none; }
  details::details-content { content-visibility: visible; }
  table, pre { font-size: 7.5pt; }
  img { max-height: 23cm; object-fit: contain; }
  .single img { max-width: 9cm; }
  .table { overflow: visible; }
  figure, tr { break-inside: avoid; }
  h2, h3 { break-after: avoid; }
}
</style>
)html";

}  // namespace wallflow::framework
