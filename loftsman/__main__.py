from loftsman.app.terminal import launch

if __name__ == "__main__":
    launch()
