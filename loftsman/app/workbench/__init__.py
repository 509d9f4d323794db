"""The workbench: a local web application for the whole job, from the brief to the decision."""
