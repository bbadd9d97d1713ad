<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="lemmata">
{%- for suite in suites %}
  <testsuite name="{{ suite.name }}" tests="{{ suite.cases | length }}" failures="{{ suite.failures }}" errors="{{ suite.errors }}">
  {%- for case in suite.cases %}
    <testcase name="{{ case.name }}" classname="{{ case.class }}" file="{{ case.file }}" line="{{ case.line }}">
    {%- if case.fault %}
      <{{ case.fault }} message="{{ case.message }}">{{ case.text }}</{{ case.fault }}>
    {%- else %}
      <system-out>{{ case.message }}</system-out>
    {%- endif %}
    </testcase>
  {%- endfor %}
  </testsuite>
{%- endfor %}
</testsuites>
