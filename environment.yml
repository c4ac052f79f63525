# The same file is in binder/, where Binder looks. It lists what pyproject.toml lists.
name: scfdma-kit
channels:
  - conda-forge
dependencies:
  - python=3.12 # Binder reads a range here as no version at all
  - pip
  - anywidget>=0.9.18,<0.12
  - cvxpy>=1.6.7,<2
  - highspy>=1.11.0,!=1.14.0,<2
  - ipykernel>=6.29.5,<7
  - ipywidgets>=8.1.5,<9
  - joblib>=1.4.2,<2
  - jupyterlab>=4.3.4,<5
  - jupyterlab_widgets>=3.0.13,<4
  - matplotlib-base>=3.9.2,<4 # conda's plain matplotlib brings Qt
  - nbclient>=0.10.0,<0.12
  - nbval>=0.11.0
  - numpy>=2.0.2
  - pandas>=2.2.3
  - psutil>=5.9.5
  - scipy>=1.14.1,<2
  - tqdm>=4.66.5
